package org.lamina.media.mp4;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.TrackFormat;

/**
 * The tables that place a track's samples in the file and in time (ISO 14496-12, 8.6 and 8.7).
 *
 * @param sizes only its count is of use if there is a {@code fixedSize}
 * @param fixedSize of every sample; 0 if they differ
 * @param durations runs of samples that last equally long
 * @param compositionOffsets runs of samples that are shown equally long after they are decoded
 * @param chunkRuns runs of chunks with equally many samples
 * @param chunks their offsets in the file
 * @param keys the numbers of the samples that decoding can start from; null for all
 * @param pcm null unless it is sound with no frames, whose chunks are cut into packets
 */
record SampleTables(
    FileTable sizes,
    long fixedSize,
    FileTable durations,
    FileTable compositionOffsets,
    FileTable chunkRuns,
    FileTable chunks,
    @Nullable FileTable keys,
    TrackFormat.@Nullable Pcm pcm) {
  private static final Set<Integer> COMPACT_BITS = Set.of(4, 8, 16, 32);

  /** The same tables, open for reading. */
  record Open(
      FileTable.Rows sizes,
      long fixedSize,
      FileTable.Rows durations,
      FileTable.Rows compositionOffsets,
      FileTable.Rows chunkRuns,
      FileTable.Rows chunks,
      FileTable.@Nullable Rows keys,
      TrackFormat.@Nullable Pcm pcm) {}

  static SampleTables of(TrackBox track) throws IOException {
    Boxes boxes = track.boxes();
    ByteBuffer header = boxes.head(track.find("stsz"), 12);
    long fixedSize = Integer.toUnsignedLong(header.getInt(4));
    FileTable narrow = FileTable.of(boxes, track.find("stco"), 32);
    Box keys = track.find("stss");
    return new SampleTables(
        fixedSize == 0 ? sizes(track) : new FileTable(0, header.getInt(8) & Integer.MAX_VALUE, 0),
        fixedSize,
        FileTable.of(boxes, track.find("stts"), 64),
        FileTable.of(boxes, track.find("ctts"), 64),
        FileTable.of(boxes, track.find("stsc"), 96),
        narrow.count() > 0 ? narrow : FileTable.of(boxes, track.find("co64"), 64),
        keys == null || (track.kind() != null && track.kind() != TrackFormat.Kind.VIDEO)
            ? null
            : FileTable.of(boxes, keys, 32),
        null);
  }

  private static FileTable sizes(TrackBox track) throws IOException {
    Box compact = track.find("stz2");
    int bits = track.boxes().head(compact, 8).get(7);
    return COMPACT_BITS.contains(bits)
        ? FileTable.of(track.boxes(), compact, 12, bits)
        : FileTable.of(track.boxes(), track.find("stsz"), 12, 32);
  }

  /** Recorders leave such a track where a microphone was off. */
  boolean isEmpty() {
    return sizes.count() == 0 && chunks.count() == 0;
  }

  SampleTables with(TrackFormat format) throws UnplayableFile {
    TrackFormat.Pcm other = format.pcm();
    if (other != null
        && !isEmpty()
        && (fixedSize == 0 || (fixedSize > 1 && fixedSize % other.bytes() != 0))) {
      throw UnplayableFile.untilRemuxed("its PCM is stored in pieces of odd sizes");
    }
    return new SampleTables(
        sizes, fixedSize, durations, compositionOffsets, chunkRuns, chunks, keys, other);
  }

  Open open(MediaFile file) {
    return new Open(
        sizes.open(file),
        fixedSize,
        durations.open(file),
        compositionOffsets.open(file),
        chunkRuns.open(file),
        chunks.open(file),
        keys == null ? null : keys.open(file),
        pcm);
  }
}
