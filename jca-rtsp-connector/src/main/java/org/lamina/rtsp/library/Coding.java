package org.lamina.rtsp.library;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mp4parser.Box;
import org.mp4parser.Container;
import org.mp4parser.boxes.iso14496.part1.objectdescriptors.AudioSpecificConfig;
import org.mp4parser.boxes.iso14496.part1.objectdescriptors.DecoderConfigDescriptor;
import org.mp4parser.boxes.iso14496.part1.objectdescriptors.DecoderSpecificInfo;
import org.mp4parser.boxes.iso14496.part12.TrackBox;
import org.mp4parser.boxes.iso14496.part14.ESDescriptorBox;
import org.mp4parser.boxes.iso14496.part15.AvcConfigurationBox;
import org.mp4parser.boxes.iso14496.part15.HevcConfigurationBox;
import org.mp4parser.boxes.iso14496.part15.HevcDecoderConfigurationRecord;

/**
 * A track's format, as SDP names it.
 *
 * @param kind {@code video} or {@code audio}
 */
record Coding(String kind, String rtpmap, String parameters, Packing packing) {
  private static final int MPEG4_VISUAL = 0x20;
  private static final Set<Integer> AAC = Set.of(0x40, 0x66, 0x67, 0x68);
  private static final Map<Integer, String> H265_SETS =
      Map.of(32, "sprop-vps", 33, "sprop-sps", 34, "sprop-pps");

  /** Empty if it is none that the library plays. */
  static Optional<Coding> of(TrackBox track) throws Unplayable {
    List<Box> entries = track.getSampleTableBox().getSampleDescriptionBox().getBoxes();
    if (entries.size() != 1) {
      throw new Unplayable("a track changes its format midway");
    }
    if (!(entries.get(0) instanceof Container entry)) {
      return Optional.empty();
    }
    return switch (name(track)) {
      case "avc1", "avc3" -> Optional.of(h264(entry.getBoxes(AvcConfigurationBox.class).get(0)));
      case "hvc1", "hev1" -> Optional.of(h265(entry.getBoxes(HevcConfigurationBox.class).get(0)));
      case "mp4v", "mp4a" ->
          mpeg4(
              entry
                  .getBoxes(ESDescriptorBox.class, true)
                  .get(0)
                  .getEsDescriptor()
                  .getDecoderConfigDescriptor());
      default -> Optional.empty();
    };
  }

  /** The four letters by which the file names it. */
  static String name(TrackBox track) {
    return track.getSampleTableBox().getSampleDescriptionBox().getBoxes().get(0).getType();
  }

  private static Coding h264(AvcConfigurationBox box) {
    String sets =
        Stream.concat(
                box.getSequenceParameterSets().stream(), box.getPictureParameterSets().stream())
            .map(set -> US_ASCII.decode(Base64.getEncoder().encode(set.duplicate().rewind())))
            .collect(Collectors.joining(","));
    String profile =
        String.format(
            "%02x%02x%02x",
            box.getAvcProfileIndication(),
            box.getProfileCompatibility(),
            box.getAvcLevelIndication());
    return new Coding(
        "video",
        "H264/90000",
        "packetization-mode=1;profile-level-id="
            + profile
            + (sets.isEmpty() ? "" : ";sprop-parameter-sets=" + sets),
        new Packing.Units(false, box.getLengthSizeMinusOne() + 1));
  }

  private static Coding h265(HevcConfigurationBox box) {
    StringBuilder parameters = new StringBuilder("profile-id=" + box.getGeneral_profile_idc());
    for (HevcDecoderConfigurationRecord.Array sets : box.getArrays()) {
      if (H265_SETS.containsKey(sets.nal_unit_type) && !sets.nalUnits.isEmpty()) {
        parameters
            .append(';')
            .append(H265_SETS.get(sets.nal_unit_type))
            .append(
                sets.nalUnits.stream()
                    .map(Base64.getEncoder()::encodeToString)
                    .collect(Collectors.joining(",", "=", "")));
      }
    }
    return new Coding(
        "video",
        "H265/90000",
        parameters.toString(),
        new Packing.Units(true, box.getLengthSizeMinusOne() + 1));
  }

  private static Optional<Coding> mpeg4(DecoderConfigDescriptor decoder) {
    AudioSpecificConfig audio = decoder.getAudioSpecificInfo();
    if (AAC.contains(decoder.getObjectTypeIndication()) && audio != null) {
      return Optional.of(
          new Coding(
              "audio",
              "MPEG4-GENERIC/"
                  + audio.getSamplingFrequency()
                  + "/"
                  + Math.max(1, audio.getChannelConfiguration()),
              "streamtype=5;profile-level-id=1;mode=AAC-hbr;sizelength=13;indexlength=3;indexdeltalength=3;config="
                  + HexFormat.of().formatHex(audio.getConfigBytes()),
              new Packing.AccessUnit()));
    }
    if (decoder.getObjectTypeIndication() != MPEG4_VISUAL) {
      return Optional.empty();
    }
    // The parser gives these bytes only behind their descriptor's tag and size.
    DecoderSpecificInfo info = decoder.getDecoderSpecificInfo();
    byte[] descriptor = info.serialize().array();
    int start = 1;
    while (descriptor[start] < 0) {
      start++;
    }
    String config = HexFormat.of().formatHex(descriptor, start + 1, descriptor.length);
    return Optional.of(
        new Coding(
            "video", "MP4V-ES/90000", "profile-level-id=1;config=" + config, new Packing.Pieces()));
  }
}
