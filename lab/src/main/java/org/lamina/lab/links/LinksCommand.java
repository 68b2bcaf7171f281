package org.lamina.lab.links;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** {@code lamina bench links}. */
@Command(
    name = "links",
    sortOptions = false,
    description = {
      "Measures stock players on thin and lossy links between network namespaces, in about ten minutes.",
      "Needs root, or a kernel that lets users make user namespaces. Ends with status 1 if a target is missed."
    })
public final class LinksCommand extends SandboxedCommand {
  @Parameters(
      paramLabel = "EXPERIMENT",
      description =
          "1 or tcp, 2 or udp, 3 or fairness, 4 or loss, 5 or prefetch, 6 or budget (all).")
  List<String> chosen = new ArrayList<>();

  @Option(
      names = "--trial",
      paramLabel = "TEXT",
      description = "Run only the trials whose name has this text, such as camera or ffmpeg.")
  String trialText = "";

  @Option(names = "--quick", description = "Run the short trials of the tests.")
  boolean quick;

  @Option(
      names = "--trace",
      description = "Print each second's rate and loss, and the node's view of its viewings.")
  boolean trace;

  @Option(
      names = "--keep",
      paramLabel = "FOLDER",
      description =
          "Keep the clips, the logs and the nodes' homes with their caches there, and use them again.")
  @Nullable Path keep;

  @Option(
      names = "--tcp",
      paramLabel = "NAME",
      description = "The congestion control of TCP across the links (${DEFAULT-VALUE}).")
  String tcp = "cubic";

  @Option(names = "--json", paramLabel = "FILE", description = "Also write the findings there.")
  @Nullable Path json;

  private final List<TrialRunner.Entry> entries = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    CommandLine line = requireNonNull(spec).commandLine();
    chooseTrials(line);
    if (!tcp.matches("\\w+")) {
      throw new ParameterException(line, "--tcp must be a name such as cubic or bbr");
    }
    return runInSandbox(keep, tcp);
  }

  @Override
  boolean measure(Testbed testbed) throws IOException, InterruptedException {
    List<Outcome> outcomes = new TrialRunner(testbed, trace).run(entries);
    testbed.workspace().checkOpen();
    report(outcomes, requireNonNull(spec).commandLine().getOut());
    return outcomes.stream().allMatch(Outcome::holds);
  }

  private void chooseTrials(CommandLine line) {
    List<String> unknown = new ArrayList<>(chosen);
    for (Experiment experiment : Experiment.values()) {
      String number = Integer.toString(experiment.number());
      if (unknown.removeAll(List.of(number, experiment.label())) || chosen.isEmpty()) {
        experiment
            .trials(quick)
            .forEach(trial -> entries.add(new TrialRunner.Entry(experiment.label(), trial)));
      }
    }
    if (!unknown.isEmpty()) {
      throw new ParameterException(line, "there is no experiment '" + unknown.get(0) + "'");
    }
    List<String> names = entries.stream().map(entry -> entry.trial().name()).toList();
    entries.removeIf(entry -> !entry.trial().name().contains(trialText));
    if (entries.isEmpty()) {
      throw new ParameterException(
          line, "--trial must be part of one of: " + String.join("; ", names));
    }
  }

  private void report(List<Outcome> outcomes, PrintWriter out) throws IOException {
    out.println("TCP across the links is " + tcp + ".\n");
    for (Experiment experiment : Experiment.values()) {
      List<Outcome> own =
          outcomes.stream()
              .filter(outcome -> outcome.experiment().equals(experiment.label()))
              .toList();
      if (!own.isEmpty()) {
        out.print(Outcome.report(experiment, own));
      }
    }
    out.flush();
    if (json != null) {
      new ObjectMapper().writerWithDefaultPrettyPrinter().writeValue(json.toFile(), outcomes);
    }
  }
}
