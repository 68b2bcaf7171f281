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
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.snapshot.Troubled;
import org.lamina.node.viewing.OversightBean;

/** Keeps this member's reasons, logs each once, and marks those that hold no longer. */
@ApplicationScoped
public class ReasonJournal {
  private static final Logger LOG = Logger.getLogger(ReasonJournal.class.getName());

  /** They are part of normal running, and so no warning. */
  private static final Set<Kind> ROUTINE =
      Set.of(Kind.NO_END, Kind.STILL_RECORDING, Kind.NO_ROOM, Kind.NO_STORE);

  /** Those that are over once all of the title is on disk. */
  private static final Set<Kind> UNTIL_WHOLE =
      EnumSet.complementOf(EnumSet.of(Kind.NOT_DESCRIBED, Kind.UNCHECKED));

  /** A source with no end is never whole. It is described again before each new fill. */
  private static final Set<Kind> UNTIL_BACK = Set.of(Kind.ORIGIN_FAILED, Kind.ENDED_EARLY);

  private final RecentReasons book = new RecentReasons(InstantSource.system(), ThisMember.NAME);

  @EJB private OversightBean oversight;

  public void note(@Observes Troubled troubled) {
    book.note(troubled.name(), troubled.trouble())
        // The refusal of the DESCRIBE has a line already, which names the viewer too.
        .filter(news -> !TroubleWording.UNDESCRIBED.contains(troubled.trouble().kind()))
        .ifPresent(news -> log(troubled.name(), troubled.trouble().kind(), news));
    resolveIfWhole(CachedTitle.idOf(troubled.name()));
  }

  /** Its origin has just described it. */
  public void described(Title title) {
    UUID id = CachedTitle.idOf(title.name());
    book.resolve(id, TroubleWording.UNDESCRIBED);
    book.resolve(id, Set.of(Kind.UNCHECKED));
    book.resolve(id, title.description().duration() == null ? UNTIL_BACK : Set.of(Kind.NO_END));
  }

  public void changed(@Observes CacheChange change) {
    resolveIfWhole(change.title());
  }

  public void originMoved(@Observes OriginMoved event) {
    book.forget(event.name());
  }

  RecentReasons book() {
    return book;
  }

  private void resolveIfWhole(UUID id) {
    if (book.holds(id, UNTIL_WHOLE) && oversight.isWhole(id)) {
      book.resolve(id, UNTIL_WHOLE);
    }
  }

  private static void log(TitleName name, Kind kind, Reason news) {
    LOG.log(
        ROUTINE.contains(kind) ? Level.INFO : Level.WARNING,
        () -> "%s: %s. %s".formatted(printable(name), news.cause(), news.advice()));
  }

  /** With its query, which tells one recording from another. Its secrets are masked. */
  private static String printable(TitleName name) {
    String whole = name.toString();
    return (whole.length() > 500 ? whole.substring(0, 500) + "..." : whole)
        .replaceAll("\\p{Cc}", "?");
  }
}
