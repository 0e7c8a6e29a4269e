package io.tickyard.engine.maintenance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.DataFiles;
import org.apache.iceberg.PartitionSpec;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompactionTiersTest {
    private static final int NIGHTS = 2520;
    private static final long NIGHT = 10_000;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void tenYearsOfNightsRewriteARowAFewTimesAndLeaveFewFiles(boolean inOrder) {
        CompactionTiers tiers = new CompactionTiers(-1, inOrder);
        Random sizes = new Random(1);
        List<DataFile> files = new ArrayList<>();
        long rewritten = 0;

        for (int night = 0; night < NIGHTS; night++) {
            files.add(file(NIGHT + sizes.nextInt(2000)));
            List<DataFile> merged = List.copyOf(tiers.choose(files, file -> true));
            if (!merged.isEmpty()) {
                files.removeAll(merged);
                files.add(file(Compaction.bytes(merged)));
                rewritten += Compaction.bytes(merged);
            }
            assertThat(files).hasSizeLessThan(15);
        }

        System.out.println("AMPLIFICATION " + rewritten / (double) Compaction.bytes(files));
        assertThat(rewritten).isLessThan(7 * Compaction.bytes(files));
    }

    private static DataFile file(long bytes) {
        return DataFiles.builder(PartitionSpec.unpartitioned())
                .withPath(UUID.randomUUID() + ".parquet")
                .withFileSizeInBytes(bytes)
                .withRecordCount(1)
                .build();
    }
}
