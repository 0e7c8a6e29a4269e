package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Aliases;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Symbols;
import io.tickyard.market.TextLists;
import io.tickyard.platform.Upstream;
import io.tickyard.read.rows.ListedRows;
import io.tickyard.read.rows.ReadLimits;
import io.tickyard.read.rows.Recipient;
import io.tickyard.read.rows.SymbolLookup;
import io.tickyard.securities.SecurityDirectory;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The routes that say who had which ticker when. */
@RestController
@RequestMapping("/securities")
class SecuritiesController {
    private final SecurityDirectory directory;
    private final RowsReply reply;
    private final Upstream upstream;
    private final ReadLimits limits;
    private final Clock clock;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record SecuritiesRequest(
            @Nullable List<String> symbols,
            @Nullable String asof,
            @Nullable List<String> ids,
            @Nullable String format) {}

    SecuritiesController(
            SecurityDirectory directory, RowsReply reply, Upstream upstream, ReadLimits limits, Clock clock) {
        this.directory = directory;
        this.reply = reply;
        this.upstream = upstream;
        this.limits = limits;
        this.clock = clock;
    }

    @GetMapping
    void getSecurities(
            @ModelAttribute SecuritiesRequest asked, HttpServletRequest request, HttpServletResponse response)
            throws IOException, InterruptedException {
        Recipient to = reply.to(request, response, asked.format);
        List<String> symbols = Symbols.parse(AssetClass.STOCKS, TextLists.joined(asked.symbols)).stream()
                .map(Aliases::ticker)
                .toList();
        List<String> ids = TextLists.split(TextLists.joined(asked.ids).toLowerCase(Locale.ROOT));
        if ((symbols.isEmpty() && asked.symbols != null) || (ids.isEmpty() && asked.ids != null)) {
            throw TickyardException.invalid((asked.ids == null || !ids.isEmpty() ? "symbols" : "ids")
                    + " is empty: name at least one, or leave it out");
        }
        LocalDate asof =
                asked.asof == null || asked.asof.isBlank() ? null : SymbolLookup.date(asked.asof, clock.instant());
        SecurityDirectory.Found found;
        try (ReadLimits.Share ignored = limits.toFetch()) {
            found = directory.find(symbols, asof, ids);
        }
        to.send(
                new ListedRows(
                        null,
                        Map.of("source", upstream.source(), "dataset", "securities"),
                        SecurityDirectory.COLUMNS,
                        found.rows()),
                found.warnings(),
                "securities");
    }

    @PostMapping
    void postSecurities(@RequestBody SecuritiesRequest asked, HttpServletRequest request, HttpServletResponse response)
            throws IOException, InterruptedException {
        getSecurities(asked, request, response);
    }
}
