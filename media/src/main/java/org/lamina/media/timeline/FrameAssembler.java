package org.lamina.media.timeline;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.lamina.media.codec.FrameInspector;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.codec.NalFragmenter;
import org.lamina.media.codec.NalUnits;
import org.lamina.media.codec.ParameterSets;
import org.lamina.media.frame.Frame;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * Gathers one track's packets into frames, and drops the frames that a lost packet has spoilt. A
 * video frame ends at a marker or a new timestamp; on other tracks each packet is a frame.
 */
final class FrameAssembler {
  private static final int MAX_FRAME_BYTES = 16 << 20;

  /** Turns a frame's RTP timestamp into ticks on the timeline; empty to drop the frame. */
  interface Clock {
    OptionalLong ticks(int timestamp, boolean afterLoss);
  }

  private final int index;
  private final Track track;
  private final Clock clock;
  private final Consumer<ArrivingFrame> next;
  private final Supplier<FrameInspector> inspectors;
  private final ParameterSets sets;

  /** The packets of the frame being gathered that have not been inspected yet. */
  private final List<RtpPacket> received = new ArrayList<>();

  private final List<RtpPacket> packets = new ArrayList<>();
  private FrameInspector inspector;
  private int bytes;
  private int timestamp;
  private boolean usesMarkers;

  /** A picture track has brought payload, and no picture at which decoding can start. */
  private boolean undecodable;

  private boolean hadKey;

  /** A loss that no frame has reported yet. */
  private boolean loss;

  /** Packets were lost just before the frame being gathered, perhaps its own first ones. */
  private boolean suspect;

  /** Packets were lost inside the frame being gathered. */
  private boolean spoilt;

  FrameAssembler(int index, Track track, Clock clock, Consumer<ArrivingFrame> next) {
    this.index = index;
    this.track = track;
    this.clock = clock;
    this.next = next;
    inspectors = FrameInspector.forTrack(track);
    inspector = inspectors.get();
    sets = new ParameterSets(track);
  }

  /** A unit's fragments are one frame's, whatever markers and timestamps a device gives them. */
  void accept(RtpPacket packet, boolean afterLoss) {
    boolean continues =
        !afterLoss && !received.isEmpty() && NalUnits.continuesUnit(inspector, packet);
    spoilt |= afterLoss && bytes > 0;
    if (continues) {
      unmarkLast();
    } else if (bytes > 0 && packet.timestamp() != timestamp) {
      end();
    }
    loss |= afterLoss;
    suspect |= afterLoss && bytes == 0;
    if (afterLoss) {
      sets.lost();
    }
    timestamp = continues ? timestamp : packet.timestamp();
    received.add(packet);
    bytes += Frame.FRAMING + packet.array().length;
    spoilt |= bytes > MAX_FRAME_BYTES;
    undecodable |= !hadKey && inspector.knowsPictures() && packet.payload().hasRemaining();
    boolean last = packet.marker() && !NalUnits.leavesUnitOpen(inspector, packet);
    usesMarkers |= last;
    if (last || !track.isVideo() || bytes > MAX_FRAME_BYTES) {
      end();
    }
  }

  /** The first packet is the title's first. */
  void startAtTheTitlesStart() {
    sets.startWithDescribed();
  }

  /** The first packets may have been lost, so a first picture counts only if it is a key frame. */
  void suspectStart() {
    suspect = true;
  }

  /** Ends the stream, and says whether its end came whole and any of its pictures decodes. */
  boolean finish() {
    if (bytes > 0) {
      boolean unmarked = !received.isEmpty() && !received.get(received.size() - 1).marker();
      inspect();
      spoilt |= usesMarkers && unmarked && inspector.role() != FrameRole.PLAIN;
      end();
    }
    return !loss && !undecodable;
  }

  private void unmarkLast() {
    RtpPacket last = received.get(received.size() - 1);
    if (last.marker()) {
      received.set(received.size() - 1, last.withPayload(last.payload(), false));
    }
  }

  private void inspect() {
    for (RtpPacket packet : NalUnits.separated(inspector, received)) {
      inspector.inspect(packet.payload());
      packets.addAll(NalFragmenter.of(inspector, packet));
    }
    received.clear();
  }

  private void end() {
    inspect();
    boolean key = inspector.role().startsGop();
    boolean dropped = spoilt || (suspect && track.isVideo() && !key);
    if (!dropped && inspector.knowsPictures() && inspector.role() == FrameRole.PLAIN) {
      return; // Parameter sets travel with the picture that follows them.
    }
    List<RtpPacket> frame = sets.complete(packets, inspector);
    if (dropped) {
      loss = true;
    } else {
      hadKey |= key;
      undecodable &= !key;
      boolean afterLoss = loss || (key && sets.isDoubted());
      OptionalLong ticks = clock.ticks(timestamp, afterLoss);
      if (ticks.isPresent()) {
        Frame placed = Frame.of(index, track, ticks.getAsLong(), inspector, frame);
        next.accept(new ArrivingFrame(placed, inspector.mayLead(), afterLoss));
      }
      loss = false;
    }
    packets.clear();
    inspector = inspectors.get();
    bytes = 0;
    suspect = false;
    spoilt = false;
  }
}
