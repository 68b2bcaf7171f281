package org.lamina.media.ts;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.SampleLayout;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.StoredSample;

/**
 * Goes through transport packets. A PES packet of video is one sample, and is complete when the
 * next starts.
 */
final class TsScanner implements SampleScanner {
  private final PacketReader packets;
  private final PacketReader probes;
  private final int stride;

  private final List<TsTrack> tracks;
  private final TrackPids pids;
  private final TsClock clock;
  private final List<Pes.Assembler> assemblers;
  private final List<SoundFrames> sounds;
  private ProgramTables tables = new ProgramTables();
  private boolean cutShort;
  private boolean soundIsGone;

  TsScanner(FileWindow file, int stride, TrackPids pids, TsClock clock, boolean changeIsNamed) {
    this.stride = stride;
    this.pids = pids;
    tracks = pids.tracks();
    this.clock = clock;
    packets = new PacketReader(file, stride);
    probes = new PacketReader(file, stride);

    assemblers = Stream.generate(Pes.Assembler::new).limit(tracks.size()).toList();
    sounds =
        IntStream.range(0, tracks.size())
            .mapToObj(place -> new SoundFrames(place, tracks.get(place), stride, !changeIsNamed))
            .toList();
  }

  @Override
  public void moveTo(SeekPoint point) {
    packets.moveTo(point.offset());
    tables = new ProgramTables();
    assemblers.forEach(Pes.Assembler::take);
    sounds.forEach(SoundFrames::restart);
  }

  @Override
  public boolean scan(List<StoredSample> found) throws IOException {
    for (int before = found.size(); found.size() == before; ) {
      long last = packets.offset() + TsPacket.SIZE;
      TsPacket packet = packets.next(Long.MAX_VALUE);
      if (packet == null || packets.followsGap()) {
        breakOff(packet != null || packets.endsInAPacket() ? last : -1, found);
      }
      if (packet == null) {
        cutShort |= packets.endsInAPacket();
        return false;
      }
      int place = pids.place(packet, packets.offset());
      if (place >= 0) {
        add(place, assemblers.get(place).add(packet, packets.offset()), found);
      }
      compare(tables.follow(packet, pids.first().number()));
    }
    return true;
  }

  @Override
  public @Nullable SeekPoint find(long offset, long limit) throws IOException {
    probes.moveTo(offset);
    PesHeader header = probes.nextTimed(pids, limit);
    return header == null
        ? null
        : new SeekPoint(probes.offset(), clock.micros(probes.offset(), header.decoded()));
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>(cutShort ? List.of(CUT_SHORT) : List.of());
    if (soundIsGone || sounds.stream().anyMatch(SoundFrames::hasChanged)) {
      notes.add(SoundFrames.CHANGES);
    }
    return notes;
  }

  /**
   * Ends all PES packets. A picture that may go on at the offset where bytes are missing is left
   * out.
   */
  private void breakOff(long offset, List<StoredSample> found) {
    for (int place = 0; place < tracks.size(); place++) {
      boolean partial =
          tracks.get(place).codec().isVideo() && assemblers.get(place).mayGoOn(offset);
      Pes last = assemblers.get(place).take();
      add(place, partial ? null : last, found);
      sounds.get(place).restart();
    }
  }

  /** A map that the survey has missed would leave a track unread, in silence. */
  private void compare(@Nullable Program now) throws UnplayableFile {
    if (now == null) {
      return;
    }
    List<Integer> stated = pids.in(now).pids();
    List<Integer> known = pids.at(packets.offset()).pids();
    for (int place = 0; place < stated.size(); place++) {
      boolean gone = stated.get(place) == TrackPids.ABSENT;
      if (gone ? place == 0 : !stated.get(place).equals(known.get(place))) {
        throw new UnplayableFile("its streams change midway");
      }
      soundIsGone |= gone;
    }
  }

  private void add(int place, @Nullable Pes pes, List<StoredSample> found) {
    if (pes == null) {
      return;
    }
    StreamCodec codec = tracks.get(place).codec();
    long shown = clock.micros(pes.start(), pes.header().shown());
    if (!codec.isVideo()) {
      sounds.get(place).add(pes, shown, found);
      return;
    }
    int pid = pes.pid();
    List<byte[]> parts = codec.parts(pes.payload().array());
    SampleLayout layout =
        (size, range) ->
            codec.parts(Pes.payloadIn(range.read(0, size), pid, stride)).stream()
                .map(SampleLayout.Part::of)
                .toList();
    if (!parts.isEmpty() && pes.payload().hasRemaining()) {
      long decoded = clock.micros(pes.start(), pes.header().decoded());
      found.add(
          new StoredSample(
              place,
              shown,
              decoded,
              0,
              codec.startsGop(parts),
              pes.start(),
              (int) (pes.end() - pes.start()),
              layout));
    }
  }
}
