package org.lamina.adapter.source.rtsp;

import java.util.List;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.source.FillSink;
import org.lamina.media.Refusal;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.timeline.TimestampLeap;
import org.lamina.media.timeline.TitleEvidence;

/**
 * What earlier fills have shown of a title's timestamps. A new leap in them ends the fill.
 *
 * @param stored false for a title that is only relayed, of which nothing can be fetched again
 */
record OriginEvidence(
    FillOrder order,
    EarlyEvents events,
    KnownQuirks quirks,
    FillSink sink,
    boolean stored,
    List<RecordedSpans.Span> holes)
    implements TitleEvidence {
  @Override
  public long nanos() {
    return events.nanos();
  }

  @Override
  public boolean isStartProved() {
    return order.has(FillOrder.Trait.PROVED_START);
  }

  @Override
  public boolean believes(TimestampLeap leap) {
    boolean isLong = leap.kind() == TimestampLeap.Kind.LONG;
    if (!stored
        || (isLong
            ? quirks.repeats(order.title().edition(), leap)
            : quirks.shortLeaps(KnownQuirks.cameraOf(order)).believes(leap))) {
      return true;
    }
    String cause = "the origin leapt from " + leap.from() + " s to " + leap.to() + " s";
    // A short one may be a dropped picture, and so says nothing of how the origin's sessions read.
    if (isLong) {
      sink.leapt(leap);
    }
    sink.troubled(Trouble.Kind.LEAPT, cause);
    sink.inDoubt(Refusal.sourceFailed(cause));
    return false;
  }
}
