<?xml version="1.0"?>
<!-- Spark's default pool is first come, first served even in FAIR mode. This makes jobs share the slots. -->
<allocations>
  <pool name="default">
    <schedulingMode>FAIR</schedulingMode>
  </pool>
</allocations>
