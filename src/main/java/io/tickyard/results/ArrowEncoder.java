package io.tickyard.results;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.util.Map;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.compression.CompressionCodec;
import org.apache.arrow.vector.compression.CompressionUtil.CodecType;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.WriteChannel;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.Schema;

/** Writes an Arrow IPC stream. */
final class ArrowEncoder implements Encoder {
    private final WriteChannel out;
    private final CompressionCodec codec;

    ArrowEncoder(OutputStream out, Schema schema, Compression compression, Map<String, String> metadata)
            throws IOException {
        this.out = new WriteChannel(Channels.newChannel(out));
        this.codec = compression == Compression.ZSTD
                ? CommonsCompressionFactory.INSTANCE.createCodec(CodecType.ZSTD)
                : NoCompressionCodec.INSTANCE;
        MessageSerializer.serialize(this.out, new Schema(schema.getFields(), metadata));
    }

    @Override
    public void write(VectorSchemaRoot rows) throws IOException {
        try (ArrowRecordBatch batch = new VectorUnloader(rows, true, codec, true).getRecordBatch()) {
            MessageSerializer.serialize(out, batch);
        }
    }

    @Override
    public void finish() throws IOException {
        ArrowStreamWriter.writeEndOfStream(out, IpcOption.DEFAULT);
    }
}
