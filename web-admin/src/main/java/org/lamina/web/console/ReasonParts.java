package org.lamina.web.console;

import jakarta.ejb.EJB;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.TitleName;
import org.lamina.node.diagnosis.Reason;
import org.lamina.node.diagnosis.ReasonsBean;
import org.lamina.node.diagnosis.TitleReasons;
import org.lamina.node.planner.catalog.CachedTitle;

/** The parts of pages that say why titles are not stored or lose pictures. */
@Model
public class ReasonParts {
  private static final int LISTED = 10;

  @EJB private ReasonsBean reasons;
  @Inject private PageParameters parameters;
  @Inject private PageFormat format;

  // A page reads each expression several times, and in a group each read asks the members.
  private final Map<UUID, Optional<TitleReasons>> byId = new HashMap<>();
  private @Nullable List<TitleReasons> troubled;

  /** The reasons of the title, or the relayed source, that the page's address names. */
  public @Nullable TitleReasons getNamed() {
    return parameters.id().flatMap(this::find).orElse(null);
  }

  public List<Reason> of(TitleName name) {
    return find(CachedTitle.idOf(name)).map(TitleReasons::reasons).orElse(List.of());
  }

  /** The latest titles and sources that match the page's search and have an unresolved reason. */
  public List<TitleReasons> getLatest() {
    return getTroubled().stream().limit(LISTED).toList();
  }

  public List<TitleReasons> getTroubled() {
    if (troubled == null) {

      troubled =
          reasons.list(parameters.text("origin")).stream()
              .filter(title -> title.foremost().holds())
              .filter(title -> parameters.searchFinds(name(title)))
              .toList();
    }
    return troubled;
  }

  public String name(TitleReasons title) {
    return new TitleName(title.origin(), title.path()).shown();
  }

  public String sentence(String cause) {
    return cause.isEmpty()
        ? ""
        : cause.substring(0, 1).toUpperCase(Locale.ROOT) + cause.substring(1) + ".";
  }

  public String when(Reason reason) {
    String last = format.ago(reason.lastAt());
    return (reason.count() == 1
            ? "Once, " + last
            : String.format(Locale.ROOT, "%,d times, last %s", reason.count(), last))
        + (reason.member().isEmpty() ? "" : ", at " + reason.member());
  }

  private Optional<TitleReasons> find(UUID id) {
    return byId.computeIfAbsent(id, reasons::of);
  }
}
