package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.peer.PeerJournal;
import org.lamina.node.planner.snapshot.Choice;
import org.lamina.node.settings.Conflict;
import org.lamina.node.viewing.OversightBean;
import org.lamina.node.viewing.ViewingBean;
import org.lamina.node.viewing.ViewingSummary;

/** The list of viewings, and the page of one. */
@Model
public class ViewingPages {
  private static final int SIZE = 50;

  @EJB private ViewingBean open;
  @EJB private OversightBean oversight;
  @EJB private PeerJournal journal;
  @Inject private PageParameters parameters;
  @Inject private User user;

  private List<ViewingSummary> all;
  private @Nullable List<Choice> choices;

  @PostConstruct
  void read() {

    all =
        open.viewings().stream()
            .filter(
                viewing ->
                    parameters.searchFinds(
                        viewing.title().shown()
                            + " "
                            + Objects.toString(viewing.viewer().account(), "")
                            + " "
                            + viewing.viewer().address().getHostString()
                            + " "
                            + viewing.viewer().player()))
            .sorted(Comparator.comparing(ViewingSummary::started).reversed())
            .toList();
  }

  public List<ViewingSummary> getRows() {
    return all.stream().skip((parameters.getPage() - 1L) * SIZE).limit(SIZE).toList();
  }

  public int getPages() {
    return parameters.pages(all.size(), SIZE);
  }

  /** The viewing that the address names; empty once it has ended. */
  public List<ViewingSummary> getNamed() {
    return parameters
        .id()
        .map(id -> all.stream().filter(viewing -> viewing.id().equals(id)).toList())
        .orElse(List.of());
  }

  /** Where the named viewing's blocks came from; empty while the database does not answer. */
  public List<Choice> getChoices() {
    if (choices == null) {
      try {
        choices = parameters.id().map(journal::choicesOf).orElse(List.of());
      } catch (EJBException databaseDown) {
        choices = List.of();
      }
    }
    return choices;
  }

  public String sourceOf(ViewingSummary viewing) {
    return oversight
        .source(viewing.id())
        .map(this::source)
        .orElse(viewing.delivery().bytes() > 0 ? "Relayed" : "–");
  }

  public String source(Choice choice) {
    return switch (choice.source()) {
      case DISK -> "Disk";
      case PEER -> "Peer " + choice.name();
      case ORIGIN -> "Origin " + choice.name();
    };
  }

  /** The start of a block's slot, which is near the block's own. */
  public MediaTime start(int block) {
    return SlotGrid.length(block);
  }

  public void end() {
    user.requireOperator();
    if (Notices.attempt(this::endNamed)) {
      Notices.done("The viewing has been ended.");
    }
  }

  private void endNamed() {
    ViewingSummary viewing =
        getNamed().stream()
            .findFirst()
            .orElseThrow(() -> new Conflict("The viewing is over already."));
    new Confirmation(
            "End the viewing of " + viewing.title().shown() + "?",
            "The player at "
                + viewing.viewer().address().getHostString()
                + " stops at once. It can start again, unless an access rule keeps it out.",
            "End it")
        .require();
    oversight.end(viewing.id());
  }
}
