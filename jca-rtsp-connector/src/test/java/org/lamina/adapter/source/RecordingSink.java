package org.lamina.adapter.source;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.segment.LayeredBlock;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.TimestampLeap;
import org.lamina.media.title.Caching;

/** Lets a transfer go on at once, and notes what it tells. */
public class RecordingSink implements FillSink {
  public final List<BlockFrames> completed = new ArrayList<>();
  public final List<Landmark> spoilt = new ArrayList<>();
  public final List<Trouble> troubles = new ArrayList<>();
  public final List<Refusal> failures = new ArrayList<>();

  /** The ways in which the transfer has ended the fill, such as "finished". */
  public final List<String> endings = new ArrayList<>();

  public volatile double splittingCost;

  private @Nullable MediaTime duration;

  @Override
  public void described(Sdp sdp, long statedBitsPerSecond, Runnable then) {
    duration = sdp.duration();
    then.run();
  }

  @Override
  public @Nullable MediaTime started(Caching caching) {
    return duration;
  }

  @Override
  public void opened(BlockFrames block) {}

  @Override
  public void progressed() {}

  @Override
  public void completed(BlockFrames block) {
    completed.add(block);
  }

  @Override
  public void completed(BlockFrames block, LayeredBlock layers) {
    completed(block);
  }

  @Override
  public void splittingCosts(double bytesPerSecond) {
    splittingCost = bytesPerSecond;
  }

  @Override
  public void flawed(BlockFrames block) {}

  @Override
  public void needsRefetch(Landmark blockStart) {
    spoilt.add(blockStart);
  }

  @Override
  public void heldForProof() {}

  @Override
  public void leapt(TimestampLeap leap) {}

  @Override
  public void troubled(Trouble.Kind kind, String cause) {
    troubles.add(new Trouble(kind, cause));
  }

  @Override
  public void finished() {
    ended("finished");
  }

  @Override
  public void inDoubt(Refusal cause) {
    ended("in doubt");
  }

  @Override
  public void changed(String how) {
    ended("changed");
  }

  @Override
  public void failed(Trouble.Kind kind, Refusal cause) {
    ended(kind.name());
    failures.add(cause);
  }

  protected void ended(String how) {
    endings.add(how);
  }

  @Override
  public Executor inTurn() {
    return Runnable::run;
  }
}
