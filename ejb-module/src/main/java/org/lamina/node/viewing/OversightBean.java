package org.lamina.node.viewing;

import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.json.Json;
import jakarta.resource.ResourceException;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.lamina.adapter.api.RtspConnection;
import org.lamina.adapter.api.RtspConnectionFactory;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.SkippedStart;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.TitleSearch;
import org.lamina.node.group.Group;
import org.lamina.node.planner.snapshot.Choice;
import org.lamina.node.planner.snapshot.TitleActivity;

/** What administrators see of single titles and viewings, and do with viewings. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class OversightBean {
  @EJB private CacheBean cache;
  @EJB private TitleSearch search;
  @EJB private Group group;
  @EJB private AuditTrail trail;

  @Resource(lookup = "java:app/lamina/rtsp")
  private RtspConnectionFactory connections;

  /** Whether every layer of all of a title is on this member's disk. */
  public boolean isWhole(UUID title) {
    return cache.desk().ask(planner -> planner.sights().isWhole(title));
  }

  public TitleActivity activity(UUID title) {
    TitleActivity own = cache.desk().ask(planner -> planner.sights().activity(title));
    return group.self().isEmpty()
        ? own
        : new TitleActivity(
            own.marked(),
            own.filling(),
            Stream.concat(own.elsewhere().stream(), search.atOtherMembers(title).stream())
                .toList());
  }

  /**
   * How the block that a viewing last asked for was chosen; empty before its first, and for a live
   * source.
   */
  public Optional<Choice> source(UUID viewing) {
    return cache.desk().ask(planner -> planner.sights().source(viewing));
  }

  /** How much of a trimmed file's start is not played; empty for an unknown title. */
  public Optional<MediaTime> skippedStart(UUID title) {
    return cache
        .desk()
        .ask(
            planner ->
                Optional.ofNullable(planner.index().withId(title))
                    .map(known -> known.title().description()))
        .map(SkippedStart::of);
  }

  /** Tells whether there was such a viewing. One whose end cannot be audited goes on. */
  public boolean end(UUID id) {
    Optional<ViewingSummary> found = cache.viewing(id);
    found.ifPresent(
        viewing -> {
          String before =
              Json.createObjectBuilder()
                  .add("title", viewing.title().toString())
                  .add("address", viewing.viewer().address().getHostString())
                  .build()
                  .toString();
          trail.changed("viewing.end", id.toString(), before, null);
          cut(id);
        });
    return found.isPresent();
  }

  private void cut(UUID viewing) {
    try (RtspConnection adapter = connections.getConnection()) {
      adapter.endViewing(viewing, "an operator ended it");
    } catch (ResourceException failure) {
      throw new EJBException(failure);
    }
  }
}
