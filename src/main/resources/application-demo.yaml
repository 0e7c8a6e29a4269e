tickyard:
  data-dir: ./demo-data
