package org.lamina.media.codec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * The parameter sets in force on one track of one fill. Each key frame is given those that it
 * lacks, so that it decodes whatever the player has been sent before. Sets that are not known to be
 * in force are never added: they could replace the right ones in a player.
 *
 * <p>Limit: {@value #MAX_BYTES} bytes of sets. Past it, only those of the latest frame are kept.
 */
public final class ParameterSets {
  static final int MAX_BYTES = 4096;

  private final @Nullable ParameterSetFormat format;
  private final Map<Integer, byte[]> described;
  private final SortedMap<Integer, byte[]> inForce = new TreeMap<>();

  /** The stream has brought a set that the SDP does not have. */
  private boolean differsFromSdp;

  /** The latest change has come only in pictures that thinning may leave out. */
  private boolean changeUnsent;

  private boolean doubted;

  public ParameterSets(Track track) {
    format = ParameterSetFormat.of(track).orElse(null);
    described = format == null ? Map.of() : format.described();
  }

  /**
   * A key frame's packets, behind one that it decodes without. ExoPlayer discards the first packet
   * after a seek.
   */
  public static List<RtpPacket> behindSpare(Track track, List<RtpPacket> frame) {
    List<RtpPacket> packets = new ArrayList<>(frame);
    ParameterSetFormat.of(track).ifPresent(format -> packets.addAll(0, format.spare(frame)));
    return packets;
  }

  /** The stream is at the title's start, where the SDP's sets hold. Later they may not. */
  public void startWithDescribed() {
    keep(described);
  }

  /** Packets were lost, and a change may have been among them. */
  public void lost() {
    if (differsFromSdp) {
      doubted = true;
    } else {
      inForce.clear();
    }
  }

  /**
   * Whether the sets that key frames are given may be outdated, so that they must not be stored.
   */
  public boolean isDoubted() {
    return doubted;
  }

  /** Notes the next frame's sets, and returns its packets with any others that it needs. */
  public List<RtpPacket> complete(List<RtpPacket> frame, FrameInspector seen) {
    List<byte[]> sets = toAdd(frame, seen);
    return format == null || sets.isEmpty() ? frame : format.with(sets, frame);
  }

  /** A frame's packets with the sets that {@link #toAdd} has named for it. */
  public static List<RtpPacket> added(Track track, List<byte[]> sets, List<RtpPacket> frame) {
    return sets.isEmpty() ? frame : ParameterSetFormat.of(track).orElseThrow().with(sets, frame);
  }

  /** Notes the next frame's sets, and returns the sets that must go before its picture. */
  public List<byte[]> toAdd(List<RtpPacket> frame, FrameInspector seen) {
    if (format == null || frame.isEmpty()) {
      return List.of();
    }
    Map<Integer, byte[]> own = format.carried(frame);
    differsFromSdp |= !holds(described, own);
    changeUnsent |= !holds(inForce, own);
    keep(own);
    boolean lacking = !own.keySet().containsAll(inForce.keySet());
    doubted &= lacking;
    FrameRole role = seen.role();
    boolean needed = role.startsGop() || (changeUnsent && role != FrameRole.CONTINUATION);
    changeUnsent &= !role.startsGop() && (role != FrameRole.REFERENCE || seen.mayLead());
    return needed && lacking ? List.copyOf(inForce.values()) : List.of();
  }

  /** A sequence set that is replaced together with other sets outdates all the earlier ones. */
  private void keep(Map<Integer, byte[]> sets) {
    if (sets.isEmpty()) {
      return;
    }
    byte[] first = inForce.isEmpty() ? null : sets.get(inForce.firstKey());
    if (first != null
        && sets.size() > 1
        && !Arrays.equals(first, inForce.get(inForce.firstKey()))) {
      inForce.clear();
    }
    inForce.putAll(sets);
    if (isTooLong()) {
      inForce.keySet().retainAll(sets.keySet());
    }
    if (isTooLong()) {
      inForce.clear();
    }
  }

  private boolean isTooLong() {
    return inForce.values().stream().mapToInt(set -> set.length).sum() > MAX_BYTES;
  }

  private static boolean holds(Map<Integer, byte[]> known, Map<Integer, byte[]> sets) {
    return sets.entrySet().stream()
        .allMatch(set -> Arrays.equals(set.getValue(), known.get(set.getKey())));
  }
}
