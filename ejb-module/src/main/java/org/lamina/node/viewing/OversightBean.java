package org.lamina.node.viewing;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.lamina.media.Refusal;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.TitleNotes;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.SkippedStart;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.TitleSearch;
import org.lamina.node.group.ThisMember;
import org.lamina.node.planner.snapshot.Choice;
import org.lamina.node.planner.snapshot.TitleActivity;

/** What administrators see of single titles and viewings, and do with viewings. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class OversightBean {
  @EJB private CacheBean cache;
  @EJB private ViewingBean open;
  @EJB private TitleSearch search;
  @EJB private AuditTrail audit;

  /** Whether every layer of all of a title is on this member's disk. */
  public boolean isWhole(UUID title) {
    return cache.planner().ask(planner -> planner.status().isWhole(title));
  }

  public TitleActivity activity(UUID title) {
    TitleActivity own = cache.planner().ask(planner -> planner.status().activity(title));
    return ThisMember.isInGroup()
        ? new TitleActivity(
            own.marked(),
            own.filling(),
            Stream.concat(own.elsewhere().stream(), search.atOtherMembers(title).stream()).toList())
        : own;
  }

  /**
   * How the block that a viewing last asked for was chosen; empty before its first, and for a live
   * source.
   */
  public Optional<Choice> source(UUID viewing) {
    return cache.planner().ask(planner -> planner.status().source(viewing));
  }

  /** How much of a trimmed file's start is not played; empty for an unknown title. */
  public Optional<MediaTime> skippedStart(UUID title) {
    return cache
        .planner()
        .ask(
            planner ->
                Optional.ofNullable(planner.index().withId(title))
                    .map(known -> known.title().description()))
        .map(SkippedStart::of);
  }

  /** What a title lacks of its file, and what only some viewers get; empty for an unknown title. */
  public List<String> notes(UUID title) {
    Optional<Description> description =
        cache
            .planner()
            .ask(
                planner ->
                    Optional.ofNullable(planner.index().withId(title))
                        .map(known -> known.title().description()));
    try {
      return description.isEmpty() ? List.of() : TitleNotes.of(Sdp.of(description.get()));
    } catch (Refusal unreadable) {
      return List.of(unreadable.getMessage());
    }
  }

  /** Tells whether there was such a viewing. A viewing goes on if its ending cannot be audited. */
  public boolean end(UUID id) {
    Optional<ViewingSummary> found = open.viewing(id);
    found.ifPresent(
        viewing -> {
          String before =
              new AuditedState()
                  .with("title", viewing.title())
                  .with("address", viewing.viewer().address().getHostString())
                  .json();
          audit.changed(ViewingBean.END_ACTION, id.toString(), before, null);
          open.endViewing(id, ViewingBean.BY_AN_OPERATOR);
        });
    return found.isPresent();
  }
}
