package org.lamina.media.fmp4;

import java.util.ArrayList;
import java.util.List;

/** A {@code moof} box and its {@code mdat} (ISO 14496-12 section 8.8). */
public final class MovieFragment {
  private static final int BASE_IS_MOOF = 0x020000;

  /** A data offset, and each sample's duration, size, flags and composition offset. */
  private static final int ALL_FIELDS = 0x000f01;

  private static final int INDEPENDENT = 0x02000000;
  private static final int DEPENDENT_NOT_SYNC = 0x01010000;

  /**
   * A sample, with times in its track's clock.
   *
   * @param offset from its decode time to its presentation time; it may be negative
   */
  public record Entry(int duration, int offset, boolean sync, Content content) {}

  /** The samples of one track, of which the first is decoded at a time that is not negative. */
  public record Run(int trackId, long decodeTicks, List<Entry> samples) {}

  private MovieFragment() {}

  /** The boxes' headers, and then each sample. A run with no samples is left out. */
  public static List<Content> of(int sequence, List<Run> all) {
    List<Run> runs = all.stream().filter(run -> !run.samples.isEmpty()).toList();
    var out = new BoxWriter().open("moof").open("mfhd", 0, 0).u32(sequence).close();
    int[] offsetFields = new int[runs.size()];
    for (int i = 0; i < runs.size(); i++) {
      Run run = runs.get(i);
      out.open("traf").open("tfhd", 0, BASE_IS_MOOF).u32(run.trackId).close();
      out.open("tfdt", 1, 0).u64(run.decodeTicks).close();
      offsetFields[i] = out.open("trun", 1, ALL_FIELDS).u32(run.samples.size()).position();
      out.u32(0);
      for (Entry sample : run.samples) {
        out.u32(sample.duration).u32(sample.content.size());
        out.u32(sample.sync ? INDEPENDENT : DEPENDENT_NOT_SYNC).u32(sample.offset);
      }
      out.close().close();
    }
    int mdat = out.close().position();
    int end = out.u32(0).text("mdat").position();
    List<Content> contents = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      out.set32(offsetFields[i], end);
      for (Entry sample : runs.get(i).samples) {
        contents.add(sample.content);
        end += sample.content.size();
      }
    }
    out.set32(mdat, end - mdat);
    contents.add(0, Content.of(out.toArray()));
    return contents;
  }
}
