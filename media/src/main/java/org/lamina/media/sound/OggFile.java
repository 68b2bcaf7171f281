package org.lamina.media.sound;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.OpusPackets;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.MovieTrack;
import org.lamina.media.movie.SampleLayout;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.movie.ScannedFile;
import org.lamina.media.movie.SeekIndex;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.SoundFormats;
import org.lamina.media.movie.StoredSample;
import org.lamina.media.movie.TrackFormat;
import org.lamina.media.sdp.TrackLabel;

/** Opus in an Ogg file (RFC 7845). Times count from the start of its first packet. */
public final class OggFile implements SampleScanner {
  private static final int RATE = 48_000;
  private static final int MAX_PACKET = 64 << 10;

  /** Tags can hold a picture, in pages of 64 kB. */
  private static final int MAX_HEADER_PAGES = 1000;

  private final FileWindow file;
  private final TrackFormat format;
  private final int serial;

  /** The granule at which the first packet starts. */
  private final long zero;

  /** The pieces of the packet that is being gathered. */
  private final List<MediaFile.Range> pieces = new ArrayList<>();

  private long position;
  private long ticks;
  private boolean cutShort;

  /** When the last page says that it ends. A recorder may have left out a pause before that. */
  private long statedTicks;

  private OggFile(MediaFile file, TrackFormat format, int serial, long zero) {
    this.file = new FileWindow(file, file.size(), FileWindow.PAGE);
    this.format = format;
    this.serial = serial;
    this.zero = zero;
  }

  /** By a file's first bytes. */
  public static boolean recognizes(ByteBuffer head) {
    return FileWindow.has(head, 0, "OggS");
  }

  /** Sound starts on the page after the one that ends the second packet, of tags. */
  public static ScannedFile read(MediaFile file) throws IOException {
    var window = new FileWindow(file, file.size(), FileWindow.PAGE);
    OggPage head = whole(window, 0);
    TrackFormat format =
        SoundFormats.opusHead(window.bytes(head.body(), (int) (head.end() - head.body())))
            .orElseThrow(
                () -> new UnplayableFile("it is an Ogg file whose first stream is not Opus"));
    OggPage page = whole(window, head.end());
    for (int seen = 0; !page.endsWithAPacket() && seen < MAX_HEADER_PAGES; seen++) {
      page = whole(window, page.end());
    }
    if (page.serial() != head.serial()) {
      throw UnplayableFile.untilRemuxed("it is an Ogg file of several streams");
    }
    var start = new SeekPoint(page.end(), 0);
    var counter = new OggFile(file, format, head.serial(), 0);
    counter.moveTo(start);
    counter.scan(new ArrayList<>());
    long zero = Math.max(0, whole(window, start.offset()).granule() - counter.ticks);
    return new ScannedFile(
        List.of(new MovieTrack(format, TrackLabel.NONE)),
        List.of(),
        opened -> new OggFile(opened, format, head.serial(), zero),
        new SeekIndex(List.of(start), false),
        file.size(),
        false,
        false);
  }

  @Override
  public void moveTo(SeekPoint point) {
    position = point.offset();
    ticks = Math.round((double) point.time() * RATE / 1e6);
    statedTicks = 0;
    pieces.clear();
  }

  @Override
  public boolean scan(List<StoredSample> found) throws IOException {
    OggPage page = OggPage.at(file, position);
    if (page == null) {
      if (find(position + 1, file.end()) != null) {
        throw UnplayableFile.damagedAt(position);
      }
      cutShort |= position < file.end();
      return false;
    }
    requireOwn(page);
    ticks = Math.max(ticks, statedTicks);
    statedTicks = page.granule() - zero;
    long offset = page.body();
    long start = offset;
    for (int i = 0; i < page.lacing().limit(); i++) {
      offset += page.segment(i);
      if (page.endsPacket(i) || i == page.lacing().limit() - 1) {
        pieces.add(new MediaFile.Range(start, offset - start));
        start = offset;
        if (offset - pieces.get(0).offset() > MAX_PACKET) {
          throw UnplayableFile.damagedAt(position);
        }
      }
      if (page.endsPacket(i)) {
        found.add(packet(List.copyOf(pieces)));
        pieces.clear();
      }
    }
    position = page.end();
    return true;
  }

  /** A page's granule is the time of the page after it. */
  @Override
  public @Nullable SeekPoint find(long offset, long limit) throws IOException {
    for (long at = file.find(OggPage.CAPTURE, offset, limit);
        at >= 0;
        at = file.find(OggPage.CAPTURE, at + 1, limit)) {
      OggPage page = OggPage.at(file, at);
      if (page != null
          && page.end() < Math.min(limit, file.end())
          && page.endsWithAPacket()
          && FileWindow.has(file.bytes(page.end(), 4), 0, "OggS")) {
        requireOwn(page);
        return new SeekPoint(page.end(), micros(page.granule() - zero));
      }
    }
    return null;
  }

  @Override
  public List<String> notes() {
    return cutShort ? List.of(CUT_SHORT) : List.of();
  }

  private void requireOwn(OggPage page) throws UnplayableFile {
    if (page.serial() != serial || page.beginsStream()) {
      throw UnplayableFile.untilRemuxed("it is several Ogg files, joined");
    }
  }

  private StoredSample packet(List<MediaFile.Range> ranges) throws IOException {
    long start = ranges.get(0).offset();
    long time = micros(ticks);
    ticks +=
        OpusPackets.ticks(
            FileWindow.array(file.bytes(start, (int) Math.min(2, ranges.get(0).length()))));
    SampleLayout joined =
        (size, range) -> {
          var whole = new ByteArrayOutputStream();
          for (MediaFile.Range piece : ranges) {
            whole.writeBytes(range.read((int) (piece.offset() - start), (int) piece.length()));
          }
          return format.layout().parts(whole.size(), SampleLayout.Bytes.of(whole.toByteArray()));
        };
    int span = (int) (ranges.get(ranges.size() - 1).end() - start);
    return new StoredSample(
        0,
        time,
        time,
        micros(ticks) - time,
        true,
        start,
        span,
        ranges.size() == 1 ? format.layout() : joined);
  }

  private static OggPage whole(FileWindow file, long offset) throws IOException {
    OggPage page = OggPage.at(file, offset);
    if (page == null) {
      throw UnplayableFile.halfCopied();
    }
    return page;
  }

  private static long micros(long samples) {
    return Math.round((double) samples * 1e6 / RATE);
  }
}
