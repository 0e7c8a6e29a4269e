package io.tickyard.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.ServiceTest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.ConfigurationPropertiesBean;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.BoundPropertiesTrackingBindHandler;

/** Spring ignores a setting that nothing reads, so a wrong name in the chart would go unnoticed. */
class ChartSettingsTest extends ServiceTest {
    @Test
    void everySettingThatTheChartRendersIsOneThatTheServiceHas() throws IOException {
        Binder rendered = Release.everything().settings();
        List<String> read = new ArrayList<>();

        for (ConfigurationPropertiesBean settings :
                ConfigurationPropertiesBean.getAll(SERVICE).values()) {
            if (settings.getAnnotation().prefix().startsWith("tickyard")) {
                rendered.bind(
                        settings.getAnnotation().prefix(),
                        Bindable.of(settings.getInstance().getClass()),
                        new BoundPropertiesTrackingBindHandler(
                                property -> read.add(plain(property.getName().toString()))));
            }
        }

        // These two are read by name, and belong to no class. ChartIT has the schedules and the webhooks.
        assertThat(rendered.bind("tickyard", Bindable.mapOf(String.class, String.class))
                        .get()
                        .keySet())
                .filteredOn(name -> !name.matches("(schedules|webhooks)\\..+"))
                .filteredOn(name -> !read.contains(plain("tickyard." + name)))
                .containsExactlyInAnyOrder("api-keys", "warehouse");
    }

    /** Spring has several spellings for a name in a map. */
    private static String plain(String name) {
        return name.replaceAll("[^a-zA-Z0-9]", "").toLowerCase(Locale.ROOT);
    }
}
