package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.EOFException;
import java.io.IOException;
import java.net.SocketException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Node;

/**
 * A property: whatever an origin does, no stored block differs from its footage at that time, and
 * no viewing ends normally short of its range. Each seed makes an origin that stalls, leaps,
 * echoes, breaks off and changes its footage, by as little as one picture; some have a short hole.
 * {@code -Dlamina.seeds=FROM-TO} tries others.
 */
class ErraticOriginIT {
  private static final int SECONDS = 14;
  private static final int PICTURES = SECONDS * Recorder.RATE;

  /** Later sessions are faultless, so that most viewings come to an end. */
  private static final int ERRATIC_PLAYS = 7;

  /** A session's first pictures have yet to show their cadence. */
  private static final int SETTLING = 8;

  private final AtomicInteger complete = new AtomicInteger();
  private final AtomicInteger stored = new AtomicInteger();

  @Test
  void nothingWrongIsStoredAndNoViewingIsCutShortInSilence() throws Exception {
    Node.shared();
    String[] range = System.getProperty("lamina.seeds", "1-40").split("-", 0);
    List<Integer> seeds =
        IntStream.rangeClosed(Integer.parseInt(range[0]), Integer.parseInt(range[1]))
            .boxed()
            .toList();
    Together.forEach(seeds, this::watch);
    assertThat(complete.get())
        .as("viewings that came to the end, of two a seed")
        .isGreaterThan(seeds.size());
    assertThat(stored.get()).as("stored blocks that were checked").isGreaterThan(4 * seeds.size());
  }

  private void watch(int seed) throws Exception {
    var random = new SplittableRandom(seed);
    try (Recorder recorder = new Recorder().recorded(0, SECONDS);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      if (random.nextInt(3) > 0) {
        recorder.range = "npt=0-" + SECONDS;
      }
      recorder.gop = List.of(10, 25, 35, 50).get(random.nextInt(4));
      recorder.sound = random.nextBoolean();
      recorder.reports = recorder.sound && random.nextBoolean();
      recorder.echoes = random.nextInt(4) == 0;
      if (!recorder.echoes && random.nextInt(3) == 0) {
        int key = random.nextInt(2, PICTURES / recorder.gop) * recorder.gop;
        recorder.hole = new int[] {key - random.nextInt(1, 10), key};
        recorder.jumps = recorder.range.startsWith("npt");
      }
      recorder.faults = faults(recorder, random);
      for (double from : List.of(random.nextBoolean() ? 0 : random.nextInt(1, 80) / 10.0, 0.0)) {
        view(site, recorder, from);
        stored.addAndGet(StoredBlocks.assertFaithful(site, "cam", recorder));
      }
    }
  }

  /**
   * At most one fault for each PLAY, and an end in the last second. The footage changes as a
   * session breaks off.
   */
  private static BiFunction<Integer, Integer, Recorder.Fault> faults(
      Recorder recorder, SplittableRandom random) {
    Map<List<Integer>, Recorder.Fault> planned = new HashMap<>();
    for (int play = 0; play < ERRATIC_PLAYS; play++) {
      int picture = random.nextInt(1, PICTURES);
      int key = random.nextInt(PICTURES / recorder.gop) * recorder.gop;
      int near = picture + random.nextInt(1 - SETTLING, 13);
      int late = PICTURES - random.nextInt(1, Recorder.RATE + 3);
      boolean leaps = recorder.hole[1] == 0;
      Recorder.Fault fault =
          switch (random.nextInt(7)) {
            case 0 -> new Recorder.Stall(random.nextInt(200, 4000));
            case 1, 2 ->
                leaps && Math.abs(key - picture) >= Recorder.RATE ? new Recorder.LeapTo(key) : null;
            case 3, 4 -> leaps && near < PICTURES ? new Recorder.LeapTo(near) : null;
            case 5 -> new Recorder.End();
            default -> new Recorder.HangUp();
          };
      planned.put(List.of(play, picture), fault);
      if (random.nextInt(3) == 0) {
        planned.put(List.of(play, late), new Recorder.End());
      }
    }
    Map<Integer, Integer> firsts = new ConcurrentHashMap<>();
    int changesAt = random.nextInt(2 * ERRATIC_PLAYS);
    return (play, picture) -> {
      Recorder.Fault fault = planned.get(List.of(play, picture));
      int sent = picture - firsts.computeIfAbsent(play, absent -> picture);
      if (fault instanceof Recorder.LeapTo leap
          && Math.abs(leap.picture() - picture) < Recorder.RATE
          && sent < SETTLING) {
        return null;
      }
      if (play >= changesAt
          && (fault instanceof Recorder.HangUp || fault instanceof Recorder.End)) {
        recorder.edition = 1;
      }
      return fault;
    };
  }

  private void view(Site site, Recorder recorder, double from) throws IOException {
    try (Player player = new Player(site.url("cam"))) {
      boolean ended = false;
      if (player.tryToPlay("npt=" + from + "-")) {
        try {
          player.toEnd();
          ended = true;
        } catch (EOFException | SocketException failure) {
          // A failure that the player sees.
        }
        List<Long> got = player.recording().video().stream().map(Recording.Frame::print).toList();
        List<Integer> wanted =
            recorder.pictures(0, SECONDS).stream()
                .filter(picture -> picture >= recorder.startFor(from))
                .toList();
        List<Integer> due = ended ? wanted : wanted.subList(0, Math.min(got.size(), wanted.size()));
        assertThat(got)
            .as("the pictures from %s s, %s", from, ended ? "to a normal end" : "to a failure")
            .isIn(recorder.prints(due, 0), recorder.prints(due, 1));
      }
      complete.addAndGet(ended ? 1 : 0);
    }
  }
}
