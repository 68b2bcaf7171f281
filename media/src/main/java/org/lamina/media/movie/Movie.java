package org.lamina.media.movie;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lamina.media.Refusal;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.TitleNotes;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.SkippedStart;

/**
 * One version of a file as a title. It holds no file open: a {@link MovieReader} is given one.
 *
 * @param stamp of the file itself
 * @param subtitles whose tracks follow the container's
 */
public record Movie(String stamp, Container container, List<SubtitleFile> subtitles, Sdp sdp) {
  private static final int FIRST_PAYLOAD_TYPE = 96;

  /** Some players know these formats only by their static payload types (RFC 3551 section 6). */
  private static final Map<String, Integer> STATIC_TYPES =
      Map.of("PCMU/8000/1", 0, "PCMA/8000/1", 8, "MPA/90000", 14);

  /** The heap that a movie takes apart from its indexes and texts, rounded up. */
  private static final int FIXED_BYTES = 4096;

  /** Far above any real parameter sets. */
  private static final int MAX_DESCRIPTION = 1 << 20;

  /**
   * Describes a file. The stamps stand in the format lines, which players pass over, so that a new
   * file is a new edition.
   *
   * @param subtitleNotes on subtitle files that could not be read as they are
   */
  public static Movie of(
      MediaFile file, Container container, List<SubtitleFile> subtitles, List<String> subtitleNotes)
      throws IOException {
    List<MovieTrack> own = container.tracks();
    List<SubtitleFile> kept = subtitles.stream().limit(Sdp.MAX_TRACKS - own.size()).toList();
    List<String> notes = new ArrayList<>(container.notes());
    notes.addAll(subtitleNotes);
    subtitles.stream()
        .skip(kept.size())
        .forEach(more -> notes.add(TrackChoice.tooMany(more.track())));
    boolean languages =
        own.stream().filter(track -> track.format().kind() == TrackFormat.Kind.AUDIO).count() > 1;
    StringBuilder text =
        new StringBuilder("a=range:npt=0-" + new MediaTime(container.end()) + "\n");
    for (int i = 0; i < own.size(); i++) {
      MovieTrack track = own.get(i);
      text.append(
              section(
                  i, track, i == 0 ? FirstPictures.parameters(container, file) : "", file.stamp()))
          .append(i == 0 ? TitleNotes.line(notes) : "");
      if (languages && !track.label().language().isEmpty()) {
        text.append("a=lang:" + track.label().language() + "\n");
      }
    }
    for (int i = 0; i < kept.size(); i++) {
      text.append(section(own.size() + i, kept.get(i).track(), "", kept.get(i).stamp()));
    }
    return new Movie(file.stamp(), container, kept, parse(text.toString(), container.end()));
  }

  /** The parameters are held once more in each form of the description. */
  public int heapBytes() {
    return FIXED_BYTES
        + container.heapBytes()
        + subtitles.stream().mapToInt(SubtitleFile::heapBytes).sum()
        + 6 * sdp.description().media().length();
  }

  private static String section(int index, MovieTrack track, String moreParameters, String stamp) {
    TrackFormat format = track.format();
    int type = STATIC_TYPES.getOrDefault(format.rtpmap(), FIRST_PAYLOAD_TYPE + index);
    String parameters =
        Stream.of(format.parameters(), moreParameters, Track.FILE + "=" + stamp)
            .filter(some -> !some.isEmpty())
            .collect(Collectors.joining(";"));
    return ("m=" + format.kind().name().toLowerCase(Locale.ROOT) + " 0 RTP/AVP " + type + "\n")
        + ("a=rtpmap:" + type + " " + format.rtpmap() + "\n")
        + ("a=fmtp:" + type + " " + parameters + SkippedStart.parameter(track.skipped()) + "\n")
        + track.label().line();
  }

  private static Sdp parse(String text, long end) throws UnplayableFile {
    try {
      Sdp sdp = Sdp.parse(text);
      if (sdp.duration() == null && end > 0) {
        throw new UnplayableFile("it lasts over 31 days, or its times are damaged");
      }
      if (sdp.duration() == null || text.length() > MAX_DESCRIPTION) {
        throw UnplayableFile.damaged();
      }
      return sdp;
    } catch (Refusal unreadable) {
      throw UnplayableFile.damaged();
    }
  }
}
