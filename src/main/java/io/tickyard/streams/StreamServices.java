package io.tickyard.streams;

import io.tickyard.platform.store.DataDirectory;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.Warehouse;
import io.tickyard.streams.flatten.Flattening;
import io.tickyard.streams.pinot.Pinot;
import io.tickyard.streams.source.Sources;
import java.io.IOException;
import java.nio.file.Path;
import org.springframework.stereotype.Component;
import org.springframework.util.FileSystemUtils;

/** What every stream works with, and where it keeps its files. */
@Component
record StreamServices(
        StreamSettings settings,
        StreamStore store,
        Sources sources,
        Flattening.FlattenServices shared,
        Pinot pinot,
        DataDirectory data,
        Warehouse warehouse) {

    /** Only the driver touches these, so they need not be in the warehouse. */
    Path checkpoints(String stream) {
        return data.path().resolve("checkpoints").resolve(stream);
    }

    Folder upload(String stream) {
        return warehouse.streams().folder(stream);
    }

    void ensureTopics(StreamDefinition stream) throws InterruptedException {
        for (String topic : stream.topics()) {
            shared.kafka().ensure(topic, stream.partitions(), stream.replicationFactor());
        }
    }

    void deleteFiles(String stream) throws IOException {
        FileSystemUtils.deleteRecursively(checkpoints(stream));
        upload(stream).delete();
    }
}
