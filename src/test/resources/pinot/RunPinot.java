import java.util.HashMap;
import java.util.Map;
import org.apache.pinot.broker.broker.helix.HelixBrokerStarter;
import org.apache.pinot.common.utils.ZkStarter;
import org.apache.pinot.controller.ControllerStarter;
import org.apache.pinot.server.starter.helix.HelixServerStarter;
import org.apache.pinot.spi.env.PinotConfiguration;
import org.apache.pinot.spi.services.ServiceStartable;

/** Runs ZooKeeper and a Pinot controller (port 9000), broker (8099) and server in one JVM, with data in a folder. */
public class RunPinot {
    public static void main(String[] arguments) throws Exception {
        String folder = arguments[0];
        ZkStarter.startLocalZkServer(2181, folder + "/zookeeper");
        start(new ControllerStarter(), Map.of(
                "controller.zk.str", "127.0.0.1:2181",
                "controller.helix.cluster.name", "test",
                "controller.host", "127.0.0.1",
                "controller.port", "9000",
                "controller.data.dir", folder + "/controller"));
        start(new HelixBrokerStarter(), Map.of(
                "pinot.broker.hostname", "127.0.0.1",
                "pinot.broker.client.queryPort", "8099",
                "pinot.broker.timeoutMs", "60000"));
        start(new HelixServerStarter(), Map.of(
                "pinot.server.netty.host", "127.0.0.1",
                "pinot.server.instance.dataDir", folder + "/server",
                "pinot.server.instance.segmentTarDir", folder + "/segments"));
        System.out.println("Pinot is ready");
    }

    private static void start(ServiceStartable part, Map<String, Object> own) throws Exception {
        Map<String, Object> settings = new HashMap<>(own);
        settings.put("pinot.zk.server", "127.0.0.1:2181");
        settings.put("pinot.cluster.name", "test");
        settings.put("pinot.set.instance.id.to.hostname", "true");
        part.init(new PinotConfiguration(settings));
        part.start();
    }
}
