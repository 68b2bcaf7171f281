package org.lamina.rtsp.timeline;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.lamina.rtsp.media.Frame;
import org.lamina.rtsp.payload.Fragments;
import org.lamina.rtsp.payload.Inspector;
import org.lamina.rtsp.payload.Role;
import org.lamina.rtsp.rtp.RtpPacket;
import org.lamina.rtsp.sdp.Track;

/**
 * Gathers one track's packets into frames, and drops the frames that a lost packet has spoilt. A
 * video frame ends at a marker or a new timestamp; on other tracks each packet is a frame.
 */
final class FrameAssembler {
  private static final int MAX_FRAME_BYTES = 16 << 20;

  /** Turns a frame's RTP timestamp into ticks on the timeline, perhaps one frame later. */
  interface Clock {
    void place(int timestamp, boolean afterLoss, LongConsumer placed);
  }

  private final int index;
  private final Track track;
  private final Clock clock;
  private final Consumer<Arrival> next;
  private final Supplier<Inspector> inspectors;
  private final List<RtpPacket> packets = new ArrayList<>();
  private Inspector inspector;
  private int bytes;
  private int timestamp;
  private boolean usesMarkers;

  /** A loss that no frame has reported yet. */
  private boolean loss;

  /** Packets were lost just before the frame being gathered, perhaps its own first ones. */
  private boolean suspect;

  /** Packets were lost inside the frame being gathered. */
  private boolean spoilt;

  FrameAssembler(int index, Track track, Clock clock, Consumer<Arrival> next) {
    this.index = index;
    this.track = track;
    this.clock = clock;
    this.next = next;
    inspectors = Inspector.forTrack(track);
    inspector = inspectors.get();
  }

  void accept(RtpPacket packet, boolean afterLoss) {
    spoilt |= afterLoss && !packets.isEmpty();
    if (!packets.isEmpty() && packet.timestamp() != timestamp) {
      end();
    }
    loss |= afterLoss;
    suspect |= afterLoss && packets.isEmpty();
    timestamp = packet.timestamp();
    inspector.inspect(packet.payload());
    packets.addAll(Fragments.of(inspector, packet));
    bytes += Frame.FRAMING + packet.array().length;
    spoilt |= bytes > MAX_FRAME_BYTES;
    usesMarkers |= packet.marker();
    if (packet.marker() || !track.isVideo() || bytes > MAX_FRAME_BYTES) {
      end();
    }
  }

  /** The first packets may have been lost, so a first picture counts only if it is a key frame. */
  void suspectStart() {
    suspect = true;
  }

  /** Ends the stream, and says whether its end came whole. */
  boolean finish() {
    if (!packets.isEmpty()) {
      spoilt |= usesMarkers && inspector.role() != Role.PLAIN;
      end();
    }
    return !loss;
  }

  private void end() {
    boolean pictureless = inspector.knowsPictures() && inspector.role() == Role.PLAIN;
    if (spoilt || (suspect && track.isVideo() && !inspector.role().startsGop())) {
      loss = true;
    } else if (pictureless) {
      return; // Parameter sets travel with the picture that follows them.
    } else {
      pass(inspector, Frame.framed(packets), loss);
      loss = false;
    }
    packets.clear();
    inspector = inspectors.get();
    bytes = 0;
    suspect = false;
    spoilt = false;
  }

  private void pass(Inspector seen, ByteBuffer data, boolean afterLoss) {
    clock.place(
        timestamp,
        afterLoss,
        ticks -> {
          Frame frame =
              new Frame(
                  index,
                  ticks,
                  track.micros(ticks),
                  seen.role(),
                  seen.print(),
                  data,
                  0,
                  data.capacity());
          next.accept(new Arrival(frame, seen.mayLead(), afterLoss));
        });
  }
}
