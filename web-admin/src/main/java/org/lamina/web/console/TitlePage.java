package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.enterprise.inject.Model;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Inject;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.node.cache.CacheContents;
import org.lamina.node.cache.ListedTitle;
import org.lamina.node.cache.PurgeBean;
import org.lamina.node.cache.TitleSearch;
import org.lamina.node.pin.PinBean;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.planner.snapshot.TitleSummary;
import org.lamina.node.preload.PreloadBean;
import org.lamina.node.preload.PreloadOrder;
import org.lamina.node.viewing.OversightBean;
import org.primefaces.PrimeFaces;

/** The page of one title, and what an operator does with it. */
@Model
public class TitlePage {
  @EJB private CacheContents cache;
  @EJB private TitleSearch search;
  @EJB private OversightBean oversight;
  @EJB private PinBean pins;
  @EJB private PurgeBean purges;
  @EJB private PreloadBean preloads;
  @Inject private PageParameters parameters;
  @Inject private CacheBars bars;
  @Inject private User user;
  @Inject private PageFormat format;
  @Inject private ReasonParts reasons;

  private @Nullable TitleSummary title;
  private List<CacheBars.Row> rows = List.of();
  private @Nullable Preload preload;

  @PostConstruct
  void read() {
    parameters
        .id()
        .flatMap(
            id -> cache.title(id).or(() -> search.withId(id).map(ListedTitle::withNothingHeld)))
        .ifPresent(
            found -> {
              title = found;
              rows = bars.rows(found, oversight.activity(found.id()));
              preload = preloads.get(found.id()).orElse(null);
            });
  }

  public @Nullable TitleSummary getTitle() {
    return title;
  }

  public List<CacheBars.Row> getRows() {
    return rows;
  }

  public @Nullable Preload getPreload() {
    return preload;
  }

  /** The seconds that are skipped at the start of a trimmed file; empty if none are. */
  public String getSkipped() {
    return parameters
        .id()
        .flatMap(oversight::skippedStart)
        .map(time -> BigDecimal.valueOf(time.micros(), 6).setScale(2, RoundingMode.HALF_UP))
        .filter(seconds -> seconds.signum() > 0)
        .map(seconds -> seconds.stripTrailingZeros().toPlainString())
        .orElse("");
  }

  public List<String> getNotes() {
    return parameters.id().map(oversight::notes).orElse(List.of());
  }

  /** Decides which cards and buttons the page has. */
  public String getShape() {
    if (title != null) {
      return title.pinned() ? "pinned" : "title";
    }
    return reasons.getNamed() == null ? "gone" : "source";
  }

  /**
   * A poll renders only the figures, since replacing a button would lose a click on it. Once the
   * page's shape has changed, the poll renders the whole form.
   */
  public void refreshShape() {
    if (FacesContext.getCurrentInstance().isPostback()
        && !parameters.text("shape").equals(getShape())) {
      PrimeFaces.current().ajax().update("title");
      if (parameters.text("shape").equals("gone") || getShape().equals("gone")) {
        PrimeFaces.current().ajax().update("preview");
      }
    }
  }

  public void pin() {
    act(
        known -> pins.pin(known.id()),
        "Pinned. What is on disk of it stays there; preload it to fetch the rest.");
  }

  public void unpin() {
    act(
        known -> {
          if (known.cachedBytes() > 0) {
            new Confirmation(
                    "Unpin " + known.name().shown() + "?",
                    "Its "
                        + format.size(known.cachedBytes())
                        + " can then be deleted to make room, or when the title changes or goes at its origin.",
                    "Unpin")
                .require();
          }
          pins.unpin(known.id());
        },
        "Unpinned. It can make room for other titles again.");
  }

  public void order() {
    act(
        known -> preloads.order(new PreloadOrder(known.name(), null, false, false)),
        "The whole title has been ordered.");
  }

  public void purge() {
    act(
        known -> {
          new Confirmation(
                  "Purge " + known.name().shown() + "?",
                  format.size(known.cachedBytes())
                      + " leave the disk, and have to cross the link again."
                      + (known.pinned() ? " The title is pinned: this may be the only copy." : ""),
                  "Purge")
              .require();
          purges.purge(known.id());
        },
        "Purged. The next viewing fetches it again.");
  }

  private interface Action {
    void on(TitleSummary title) throws Refusal;
  }

  private void act(Action action, String done) {
    user.requireOperator();
    TitleSummary known = title;
    if (known == null) {
      Notices.failed("The cache no longer knows this title.");
    } else if (Notices.attempt(() -> action.on(known))) {
      Notices.done(done);
    }
    read();
  }
}
