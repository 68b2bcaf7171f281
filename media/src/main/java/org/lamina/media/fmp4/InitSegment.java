package org.lamina.media.fmp4;

import java.util.List;

/** The {@code ftyp} and {@code moov} boxes that come before a stream's movie fragments. */
public final class InitSegment {
  private static final int ONE = 0x10000;
  private static final int ENABLED_IN_MOVIE = 3;
  private static final int SELF_CONTAINED = 1;

  /** The letters "und", of five bits each. */
  private static final int NO_LANGUAGE = 0x55c4;

  private InitSegment() {}

  /** For one video track, one sound track, or both. */
  public static byte[] of(List<InitTrack> tracks) {
    var out = new BoxWriter().open("ftyp").text("iso6").u32(0).text("iso6mp41").close();
    out.open("moov").open("mvhd", 0, 0).zeros(8).u32(1000).u32(0).u32(ONE).u16(0x100).zeros(10);
    matrix(out, 0).zeros(24).u32(InitTrack.SOUND_ID + 1).close();
    tracks.forEach(track -> track(out, track));
    out.open("mvex");
    tracks.forEach(track -> out.open("trex", 0, 0).u32(id(track)).u32(1).zeros(12).close());
    return out.close().close().toArray();
  }

  private static void track(BoxWriter out, InitTrack track) {
    boolean video = track.track().isVideo();
    out.open("trak").open("tkhd", 0, ENABLED_IN_MOVIE).zeros(8).u32(id(track)).zeros(20);
    matrix(out.u16(video ? 0 : 0x100).zeros(2), track.track().label().rotation());
    out.u32(track.width() << 16).u32(track.height() << 16).close();
    out.open("mdia").open("mdhd", 0, 0).zeros(8).u32(track.track().clockRate()).u32(0);
    out.u16(NO_LANGUAGE).u16(0).close();
    out.open("hdlr", 0, 0).u32(0).text(video ? "vide" : "soun").zeros(13).close().open("minf");
    (video ? out.open("vmhd", 0, 1).zeros(8) : out.open("smhd", 0, 0).zeros(4)).close();
    out.open("dinf")
        .open("dref", 0, 0)
        .u32(1)
        .open("url ", 0, SELF_CONTAINED)
        .close()
        .close()
        .close();
    out.open("stbl").open("stsd", 0, 0).u32(1).bytes(track.sampleEntry()).close();
    List.of("stts", "stsc", "stco").forEach(table -> out.open(table, 0, 0).u32(0).close());
    out.open("stsz", 0, 0).zeros(8).close();
    out.close().close().close().close();
  }

  private static int id(InitTrack track) {
    return track.track().isVideo() ? InitTrack.VIDEO_ID : InitTrack.SOUND_ID;
  }

  /** Turns the picture clockwise by a multiple of 90 degrees. */
  private static BoxWriter matrix(BoxWriter out, int degrees) {
    int cos = ONE * (int) Math.round(Math.cos(Math.toRadians(degrees)));
    int sin = ONE * (int) Math.round(Math.sin(Math.toRadians(degrees)));
    return out.u32(cos).u32(sin).u32(0).u32(-sin).u32(cos).zeros(12).u32(1 << 30);
  }
}
