package org.lamina.node.diagnosis;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.time.InstantSource;
import java.util.EnumSet;
import java.util.Set;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.adapter.api.Trouble.Kind;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.group.ThisMember;
import org.lamina.node.origin.OriginMoved;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.snapshot.Troubled;
import org.lamina.node.viewing.OversightBean;

/** Keeps this member's reasons, logs each once, and marks those that hold no longer. */
@ApplicationScoped
public class ReasonJournal {
  private static final Logger LOG = Logger.getLogger(ReasonJournal.class.getName());

  /** The troubles that are part of normal running, and so are not logged as warnings. */
  private static final Set<Kind> ROUTINE =
      Set.of(Kind.NO_END, Kind.STILL_RECORDING, Kind.NO_ROOM, Kind.NO_STORE);

  /** The troubles that are over once all of the title is on disk. */
  private static final Set<Kind> UNTIL_WHOLE =
      EnumSet.complementOf(EnumSet.of(Kind.NOT_DESCRIBED, Kind.UNCHECKED));

  /**
   * The troubles that are over once a live source is described again, as it is before each fill.
   * Such a source is never whole on disk.
   */
  private static final Set<Kind> UNTIL_BACK = Set.of(Kind.ORIGIN_FAILED, Kind.ENDED_EARLY);

  private final RecentReasons recent = new RecentReasons(InstantSource.system(), ThisMember.NAME);

  @EJB private OversightBean oversight;

  public void note(@Observes Troubled troubled) {
    recent
        .note(troubled.name(), troubled.trouble())
        // The refusal of the DESCRIBE has a line already, which names the viewer too.
        .filter(news -> !TroubleWording.UNDESCRIBED.contains(troubled.trouble().kind()))
        .ifPresent(news -> log(troubled.name(), troubled.trouble().kind(), news));
    resolveIfWhole(CachedTitle.idOf(troubled.name()));
  }

  /** Resolves the reasons that a fresh description of the title disproves. */
  public void described(Title title) {
    UUID id = CachedTitle.idOf(title.name());
    recent.resolve(id, TroubleWording.UNDESCRIBED);
    recent.resolve(id, Set.of(Kind.UNCHECKED));
    recent.resolve(id, title.description().duration() == null ? UNTIL_BACK : Set.of(Kind.NO_END));
  }

  public void changed(@Observes CacheChange change) {
    resolveIfWhole(change.title());
  }

  public void originMoved(@Observes OriginMoved event) {
    recent.forget(event.name());
  }

  RecentReasons recent() {
    return recent;
  }

  private void resolveIfWhole(UUID id) {
    if (recent.holds(id, UNTIL_WHOLE) && oversight.isWhole(id)) {
      recent.resolve(id, UNTIL_WHOLE);
    }
  }

  private static void log(TitleName name, Kind kind, Reason news) {
    LOG.log(
        ROUTINE.contains(kind) ? Level.INFO : Level.WARNING,
        () -> "%s: %s. %s".formatted(printable(name), news.cause(), news.advice()));
  }

  /**
   * A name for the log, with secrets masked. It keeps the query, which tells one recording from
   * another.
   */
  private static String printable(TitleName name) {
    String whole = name.toString();
    return (whole.length() > 500 ? whole.substring(0, 500) + "..." : whole)
        .replaceAll("\\p{Cc}", "?");
  }
}
