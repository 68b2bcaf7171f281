package org.lamina.media.mp4;

import static org.lamina.media.mp4.Atom.raw;
import static org.lamina.media.mp4.Atom.table;
import static org.lamina.media.mp4.Atom.words;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * An MP4 file with H.264 at 25 pictures a second, each shown two later than it is decoded, and AAC
 * at 50 frames a second. Each second is a chunk of either track, and starts with a key frame, after
 * which reference pictures and others take turns. A sample ends in three bytes of its number.
 */
public final class Film {
  public static final int PICTURES = 25;
  public static final int SOUNDS = 50;

  private static final int SOUND_BYTES = 5;

  final int seconds;
  private final int pictureBytes;
  private final int secondBytes;
  final Atom video;
  final Atom audio;
  final Atom moov;
  final Atom mdat;
  final Atom file;

  public Film(int seconds) {
    this(seconds, 9);
  }

  public Film(int seconds, int pictureBytes) {
    this.seconds = seconds;
    this.pictureBytes = pictureBytes;
    secondBytes = PICTURES * pictureBytes + SOUNDS * SOUND_BYTES;
    Atom avcC = new Atom("avcC", hex("0142c01effe100046742c01e01000468ce3c80"));
    video = track("vide", 12_800, new Atom("avc1", new byte[78], avcC), PICTURES, pictureBytes);
    video.children.add(1, new Atom("edts", table("elst", 3, 1000 * seconds, 1024, 1 << 16)));
    video.get("stbl").children.add(table("ctts", 2, PICTURES * seconds, 1024));
    video.get("stbl").children.add(table("stss", 1, series(seconds, i -> 1 + PICTURES * i)));
    Atom esds =
        new Atom(
            "esds", hex("00000000 0319000200 04114015 000000 00000000 00000000 05021188 060102"));
    Atom mp4a = new Atom("mp4a", words(0, 1, 0, 0, 1 << 16 | 16, 0, 48_000 << 16), esds);
    audio = track("soun", 48_000, mp4a, SOUNDS, SOUND_BYTES);
    Atom mvhd = new Atom("mvhd", new byte[100]);
    mvhd.setWord(3, 1000);
    mvhd.setWord(24, 3);
    moov = new Atom("moov", mvhd, video, audio);
    mdat = new Atom("mdat", media());
    file = new Atom("", new Atom("ftyp", hex("69736f6d00000200")), mdat, moov);
  }

  void moveTablesFirst() {
    file.children.remove(moov);
    file.children.add(1, moov);
  }

  /** With the chunks' offsets as the boxes before the media make them. */
  public byte[] bytes() {
    int start =
        (mdat.wide ? 16 : 8)
            + file.children.stream()
                .takeWhile(box -> box != mdat)
                .mapToInt(box -> box.bytes().length)
                .sum();
    place(video, start);
    place(audio, start + PICTURES * pictureBytes);
    return file.bytes();
  }

  private void place(Atom track, int start) {
    int width = track.get("co64") == null ? 1 : 2;
    Atom offsets = track.get(width == 1 ? "stco" : "co64");
    if (offsets != null && !offsets.children.isEmpty()) {
      Atom rows = offsets.children.get(0);
      for (int i = 0; i < rows.fields.length / 4 / width; i++) {
        rows.setWord(width * i + width - 1, start + i * secondBytes);
      }
    }
  }

  private byte[] media() {
    ByteBuffer media = ByteBuffer.allocate(seconds * secondBytes);
    for (int second = 0; second < seconds; second++) {
      for (int i = 0; i < PICTURES; i++) {
        int number = second * PICTURES + i;
        media
            .putInt(pictureBytes - 4)
            .putShort((short) (i == 0 ? 0x6588 : i % 2 == 1 ? 0x419a : 0x019e));
        for (int filler = 9; filler < pictureBytes; filler++) {
          media.put((byte) (filler | 4));
        }
        media.put((byte) (number >> 16)).putShort((short) number);
      }
      for (int i = 0; i < SOUNDS; i++) {
        media.put((byte) 0x21).putInt(second * SOUNDS + i);
      }
    }
    return media.array();
  }

  private Atom track(String handler, int scale, Atom entry, int rate, int size) {
    Atom tables =
        new Atom(
            "stbl",
            new Atom("stsd", words(0, 1), entry),
            table("stts", 2, rate * seconds, scale / rate),
            table("stsc", 3, 1, rate, 1),
            new Atom("stsz", words(0, 0, rate * seconds), raw(series(rate * seconds, i -> size))),
            table("stco", 1, new int[seconds]));
    return new Atom(
        "trak",
        new Atom("tkhd", new byte[84]),
        new Atom(
            "mdia",
            new Atom("mdhd", words(0, 0, 0, scale, scale * seconds, 0)),
            new Atom("hdlr", words(0, 0, handler.chars().reduce(0, (a, b) -> a << 8 | b), 0, 0, 0)),
            new Atom("minf", new Atom("dinf", table("dref", 1)), tables)));
  }

  static int[] series(int count, IntUnaryOperator value) {
    return IntStream.range(0, count).map(value).toArray();
  }

  static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }
}
