package io.tickyard.extract.sync;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.alpaca.Slice;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtractPlanTest {
    @ParameterizedTest
    @ValueSource(strings = {"", ",'ceded':{}", ",'plannedAt':5,'nextSlice':1,'basesSince':1,'bases':{}"})
    void aStoredPlanNeedsOnlyItsEndAndItsSlices(String more, @TempDir Path staging) throws IOException {
        String slice = "{'index':0,'symbols':['A'],'range':{'start':1,'end':9},'expectedPages':2.0}";
        String stored = "{'readUntil':9,'plan':{'slices':[" + slice + "],'refused':{},'rows':7}" + more + "}";
        Files.writeString(staging.resolve("plan.json"), stored.replace('\'', '"'));

        ExtractPlan plan =
                new Folder(staging).readJson("plan.json", ExtractPlan.class).orElseThrow();

        assertThat(plan.readUntil()).isEqualTo(9);
        assertThat(plan.plan().slices()).containsExactly(new Slice(0, List.of("A"), new TimeRange(1, 9), 2));
        assertThat(plan.bases()).isEmpty();
        assertThat(plan.ceded()).isEmpty();
    }
}
