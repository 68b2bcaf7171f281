package org.lamina.lab.simulate;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.history.HistoryCsv;
import org.lamina.lab.history.HistoryFetcher;
import org.lamina.lab.history.HistoryLine;
import org.lamina.lab.history.HistoryWorkload;
import org.lamina.lab.history.Sizing;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.policy.Policy;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.Sizes;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** {@code lamina simulate history}. */
@Command(
    name = "history",
    sortOptions = false,
    description = "Replays a node's own viewings at several cache sizes: how much disk buys what.")
final class HistoryCommand implements Callable<Integer> {
  private static final String ALL = "all";

  @ParentCommand @Nullable SimulateCommand parent;
  @Spec @Nullable CommandSpec spec;

  @Option(
      names = "--node",
      paramLabel = "URL",
      description =
          "The node to ask (http://127.0.0.1:8080), as admin, with the password in LAMINA_ADMIN_PASSWORD or in LAMINA_HOME.")
  @Nullable URI node;

  @Option(names = "--origin", paramLabel = "NAME", description = "Only viewings of this origin.")
  @Nullable String origin;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      converter = Since.class,
      description =
          "Only viewings from a day (2026-03-01, in UTC), an ISO 8601 instant, or a time ago (36h, 30d).")
  @Nullable Instant since;

  @Option(
      names = "--file",
      paramLabel = "CSV",
      description = "Read a saved history.csv, and ask no node.")
  @Nullable Path file;

  @Option(
      names = "--sizes",
      paramLabel = "SIZE",
      split = ",",
      converter = Size.class,
      description = "Cache sizes, such as 500MB,2GB,1.5TiB (a ladder up to all that was watched).")
  List<Long> sizes = new ArrayList<>();

  @Option(
      names = "--replacement",
      paramLabel = "NAME",
      split = ",",
      description = "Replacement policies, or all (default).")
  List<String> replacements = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "FIELD=VALUE",
      description = "Another field of the policy, such as prefetchBlocks=3.")
  Map<String, String> settings = new LinkedHashMap<>();

  static final class Size implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      return Sizes.parse(text)
          .filter(bytes -> bytes >= Sizing.SMALLEST)
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "'" + text + "' is not a size of 1 MB or more, such as 500MB or 1.5TiB"));
    }
  }

  static final class Since implements ITypeConverter<Instant> {
    @Override
    public Instant convert(String text) {
      if (text.matches("\\d{1,5}[hd]")) {
        long count = Long.parseLong(text.substring(0, text.length() - 1));
        return Instant.now().minus(Duration.ofHours(text.endsWith("d") ? 24 * count : count));
      }
      try {
        return OffsetDateTime.parse(text.contains("T") ? text : text + "T00:00Z").toInstant();
      } catch (DateTimeParseException unreadable) {
        throw new TypeConversionException(
            "'" + text + "' is not like 2026-03-01, 2026-03-01T08:00:00Z, 36h or 30d");
      }
    }
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Policy> policies = policies();
    HistoryWorkload history = HistoryWorkload.of(rows());
    requireNonNull(parent).show(Sizing.of(history, policies, sizes));
    if (requireNonNull(parent).csv) {
      history.omission().ifPresent(requireNonNull(spec).commandLine().getErr()::println);
    }
    return CommandLine.ExitCode.OK;
  }

  private List<HistoryLine> rows() throws IOException, InterruptedException {
    if (file == null) {
      URI address = Objects.requireNonNullElse(node, URI.create("http://127.0.0.1:8080"));
      return HistoryCsv.read(
          new HistoryFetcher(address, System.getenv()).fetch(origin, since), "the node's history");
    }
    if (node != null || origin != null) {
      throw misuse("--file goes with neither --node nor --origin: a history file names no origins");
    }
    if (!Files.isReadable(file) || Files.isDirectory(file)) {
      throw new IOException(file + " is not a readable file");
    }
    Instant earliest = Objects.requireNonNullElse(since, Instant.MIN);
    return HistoryCsv.read(Files.readAllBytes(file), file.toString()).stream()
        .filter(row -> !row.startedAt().isBefore(earliest))
        .toList();
  }

  private List<Policy> policies() {
    if (settings.containsKey("cacheBytes")) {
      throw misuse("give the cache's size with --sizes");
    }
    try {
      Policy base = Policy.DEFAULT.withText(settings);
      return replacements.isEmpty()
          ? List.of(base)
          : replacements.stream()
              .flatMap(
                  name -> name.equals(ALL) ? ReplacementPolicies.names().stream() : Stream.of(name))
              .distinct()
              .map(name -> base.with(Map.of("replacement", name)))
              .toList();
    } catch (InvalidSetting invalid) {
      throw misuse(String.valueOf(invalid.getMessage()));
    }
  }

  private ParameterException misuse(String message) {
    return new ParameterException(requireNonNull(spec).commandLine(), message);
  }
}
