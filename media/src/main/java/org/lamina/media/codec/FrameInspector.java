package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.Landmark;

/** Reads a frame's role and fingerprint from its packets. Nothing is decoded. */
public abstract sealed class FrameInspector
    permits NalInspector, Mpeg4Inspector, Vp9Inspector, Av1Inspector, OpaqueInspector {
  private final CRC32C fingerprint = new CRC32C();
  private FrameRole role = FrameRole.PLAIN;
  private boolean mayLead;

  /** Makes an inspector for each frame of a track. */
  public static Supplier<FrameInspector> forTrack(Track track) {
    Map<String, String> parameters = track.parameters();
    if (!track.isVideo()) {
      return OpaqueInspector::new;
    }
    // Interleaved modes send pictures out of decode order, which the layers rely on.
    return switch (track.encoding()) {
      case "H264" ->
          "2".equals(parameters.get("packetization-mode"))
              ? OpaqueInspector::new
              : H264Inspector::new;
      case "H265" ->
          parameters.getOrDefault("sprop-max-don-diff", "0").equals("0")
              ? H265Inspector::new
              : OpaqueInspector::new;
      case "MP4V-ES" -> Mpeg4Inspector::new;
      // Titles of RTSP origins in these two are stored as cut at the grid's lines, and stay so.
      case "VP9" -> track.isOfAFile() ? () -> new Vp9Inspector(track) : OpaqueInspector::new;
      case "AV1" -> track.isOfAFile() ? () -> new Av1Inspector(track) : OpaqueInspector::new;
      default -> OpaqueInspector::new;
    };
  }

  /** One that has seen all the packets of a frame. */
  public static FrameInspector of(Track track, List<RtpPacket> frame) {
    FrameInspector inspector = forTrack(track).get();
    frame.forEach(packet -> inspector.inspect(packet.payload()));
    return inspector;
  }

  /** Takes the next packet's payload, which starts at index 0. */
  public abstract void inspect(ByteBuffer payload);

  /** Whether this format's key frames can be told from the rest. */
  public boolean knowsPictures() {
    return true;
  }

  public final FrameRole role() {
    return role;
  }

  /**
   * Whether the frame is a kind of picture that can be shown before the key frame that it follows.
   */
  public final boolean mayLead() {
    return mayLead;
  }

  /**
   * A fingerprint, never {@link Landmark#NO_FINGERPRINT}. For a picture it covers the coded slices
   * alone, so parameter sets that an origin adds after a seek, and the packet sizes, do not change
   * it.
   */
  public final int fingerprint() {
    int value = (int) fingerprint.getValue();
    return value == Landmark.NO_FINGERPRINT ? 1 : value;
  }

  /** Records a slice. The first one decides, unless a later one is needed by more pictures. */
  final void picture(FrameRole seen, boolean leads) {
    if (role == FrameRole.PLAIN) {
      role = seen;
      mayLead = leads;
    } else if (role == FrameRole.DISPOSABLE && seen == FrameRole.REFERENCE) {
      role = seen;
    }
  }

  final void digest(ByteBuffer payload, int from, int to) {
    fingerprint.update(payload.slice(from, to - from));
  }
}
