package io.tickyard.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tickyard.testing.Command;
import io.tickyard.testing.Scratch;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium with a keyboard and no mouse. It finds controls by the names that a screen reader would say. */
final class Browser implements AutoCloseable {
    private static final int MOST_TABS = 150;

    private final Path downloads = Scratch.folder("downloads");
    private final ChromeDriver driver;

    /** Given both programs, Selenium neither downloads nor reports anything. */
    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Command.onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--hide-scrollbars",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                        "--user-data-dir=" + Scratch.folder("chromium"));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setExperimentalOption(
                "prefs",
                Map.of(
                        "download.default_directory",
                        downloads.toString(),
                        "profile.default_content_setting_values.automatic_downloads",
                        1));
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Command.onPath("chromedriver"))
                        .build(),
                options);
        resize(1360, 860);
    }

    ChromeDriver driver() {
        return driver;
    }

    /** Loads the page anew, even where only the fragment differs. */
    void open(URI service, String fragment) {
        driver.get("about:blank");
        driver.get(service + "/" + fragment);
    }

    /** Waits until the address holds this, and loads it anew. */
    void reloadAt(String state) {
        eventually(() -> assertThat(driver.getCurrentUrl()).contains(state));
        driver.navigate().refresh();
    }

    /** Makes the requests fail whose address has one of these in it, and no others. */
    void block(String... parts) {
        driver.executeCdpCommand("Network.enable", Map.of());
        driver.executeCdpCommand(
                "Network.setBlockedURLs",
                Map.of("urls", Stream.of(parts).map(part -> "*" + part + "*").toList()));
    }

    void resize(int width, int height) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1.5, "mobile", false));
    }

    void prefer(String colorScheme) {
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", colorScheme))));
    }

    void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    String focused() {
        return driver.switchTo().activeElement().getAccessibleName().strip();
    }

    /** Presses Tab until the focus is on a control whose name starts so. */
    void tabTo(String name) {
        eventually(() -> {
            for (int tabs = 0; tabs < MOST_TABS && !focused().startsWith(name); tabs++) {
                press(Keys.TAB);
            }
            assertThat(focused()).startsWith(name);
        });
    }

    void activate(String name) {
        tabTo(name);
        press(Keys.ENTER);
    }

    void fill(String name, String text) {
        tabTo(name);
        driver.switchTo().activeElement().sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE, text);
    }

    /** Picks a select's option by typing its text. */
    void choose(String name, String option) {
        tabTo(name);
        press(option);
    }

    List<WebElement> all(String selector) {
        return driver.findElements(By.cssSelector(selector));
    }

    String text(String selector) {
        return driver.findElement(By.cssSelector(selector)).getText();
    }

    String value(String name) {
        return driver.findElement(By.name(name)).getDomProperty("value");
    }

    /** Waits until every part of the page has been read. */
    void awaitRest() {
        eventually(() -> assertThat(all("[aria-busy=true]")).isEmpty());
    }

    void awaitText(String selector, String... parts) {
        eventually(() -> assertThat(text(selector)).contains(parts));
    }

    /** The page changes under the test, so an element may be missing or stale at first. */
    static void eventually(ThrowingRunnable assertion) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .atMost(Duration.ofSeconds(Long.getLong("patience", 60)))
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(assertion);
    }

    Path awaitDownload(String name) {
        Path file = downloads.resolve(name);
        eventually(() -> {
            assertThat(file).isNotEmptyFile();
            try (Stream<Path> files = Files.list(downloads)) {
                assertThat(files.map(Path::toString)).noneMatch(one -> one.endsWith(".crdownload"));
            }
        });
        return file;
    }

    /** Uncaught errors and breaches of the content policy since the last call. A refusal by the API is neither. */
    List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().equals(Level.SEVERE))
                .map(LogEntry::getMessage)
                .filter(message -> !message.contains("Failed to load resource"))
                .toList();
    }

    /** Into {@code target/screenshots}. */
    void photograph(String name) throws IOException {
        Path folder = Files.createDirectories(Path.of("target", "screenshots"));
        Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
