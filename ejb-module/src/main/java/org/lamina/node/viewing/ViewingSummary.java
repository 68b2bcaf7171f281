package org.lamina.node.viewing;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.Viewer;
import org.lamina.media.title.TitleName;

/**
 * A viewing, under way or over.
 *
 * @param ending null while it goes on
 */
public record ViewingSummary(
    UUID id,
    TitleName title,
    Viewer viewer,
    Instant started,
    DeliveryStats delivery,
    @Nullable Ending ending) {

  /**
   * When a viewing ended, and why in words.
   *
   * @param failed whether the node broke it off, because it could not or might not go on
   * @param history null if it played nothing, or a live source
   */
  public record Ending(Instant at, String cause, boolean failed, @Nullable History history) {}
}
