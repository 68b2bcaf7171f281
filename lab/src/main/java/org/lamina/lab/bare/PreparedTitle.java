package org.lamina.lab.bare;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.lamina.media.container.Containers;
import org.lamina.media.file.LocalFile;
import org.lamina.media.frame.Packetizer;
import org.lamina.media.movie.Movie;
import org.lamina.media.movie.MovieReader;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.MediaTime;

/**
 * One of the benchmark's titles in memory: video of 30 pictures a second, in GOPs of 2 s, and
 * audio.
 */
record PreparedTitle(Sdp sdp, List<Tick> ticks) {
  static final int TICKS_A_SECOND = 10;

  private static final int PICTURES_IN_A_TICK = 3;
  private static final int GOP_SECONDS = 2;

  static PreparedTitle read(Path file) {
    try (var opened = LocalFile.of(file)) {
      Movie movie = Containers.open(opened);
      List<Tick> ticks = new ArrayList<>();
      List<Tick.Packet> packets = new ArrayList<>();
      int pictures = 0;
      int[] sequences = new int[movie.sdp().tracks().size()];
      var reader = new MovieReader(movie, opened);
      for (var sample = reader.next(); sample != null; sample = reader.next()) {
        for (RtpPacket packet : Packetizer.packets(reader.read(sample))) {
          ByteBuffer.wrap(packet.array()).putShort(2, (short) sequences[sample.track()]++);
          packets.add(new Tick.Packet(sample.track(), packet));
        }
        if (sample.track() == 0 && ++pictures % PICTURES_IN_A_TICK == 0) {
          ticks.add(Tick.of(packets));
          packets.clear();
        }
      }
      if (!packets.isEmpty()) {
        ticks.add(Tick.of(packets));
      }
      return new PreparedTitle(movie.sdp(), ticks);
    } catch (IOException cause) {
      throw new IllegalStateException("cannot read " + file, cause);
    }
  }

  /** The tick of the last key frame at or before a position. */
  int entry(MediaTime position) {
    int gop = TICKS_A_SECOND * GOP_SECONDS;
    return Math.min((int) position.seconds() / GOP_SECONDS, (ticks.size() - 1) / gop) * gop;
  }
}
