package org.lamina.node.simulation.model;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/** A viewing. As the adapter's cursor does, it asks for a block once it knows where that starts. */
final class SimulatedPlayer {
  /** As in the adapter: after so many sources have not had a block, it waits and starts over. */
  private static final int ATTEMPTS = 12;

  private static final long RETRY = 1_000_000;

  private final SimulatedNode node;
  private final UUID id;
  private final PlannedViewing viewing;
  private final SimulatedTitle title;
  private final @Nullable Clairvoyant oracle;
  private int playing;
  private long position;
  private @Nullable SimulatedBlock current;
  private @Nullable SimulatedBlock next;

  /** Counts seeks, breaks and the end; what was booked before the last of them is void. */
  private int run;

  private boolean sending;
  private boolean paused;

  SimulatedPlayer(
      SimulatedNode node, UUID id, PlannedViewing viewing, @Nullable Clairvoyant oracle) {
    this.node = node;
    this.id = id;
    this.viewing = viewing;
    this.oracle = oracle;
    title = viewing.title();
  }

  void start() {
    node.join(id, title);
    seek();
  }

  private Play play() {
    return viewing.plays().get(playing);
  }

  private void seek() {
    position = play().from();
    startOver();
    ask(
        title.blockAt(position),
        new BlockRequest(id, Landmark.at(new MediaTime(position)), true, play().layers(), null),
        1);
  }

  private void startOver() {
    run++;
    current = null;
    next = null;
    sending = false;
  }

  private void ask(int block, BlockRequest request, int attempt) {

    if (node.supply(request) instanceof BlockSource.Filling filling) {
      int asking = run;
      Runnable again = () -> askAgain(block, request.after(filling.fill()), attempt);
      node.await(
          filling.fill(),
          block,
          request,
          found -> ifInRun(asking, () -> found.ifPresentOrElse(this::got, again)));
    } else {
      got(new SimulatedBlock(block, title.start(block), null, node.events.now()));
    }
  }

  private void askAgain(int block, BlockRequest request, int attempt) {
    if (attempt < ATTEMPTS) {
      ask(block, request, attempt + 1);
    } else {
      BlockRequest afresh =
          new BlockRequest(id, request.from(), request.seek(), request.layers(), null);
      inThisRun(node.events.now() + RETRY, () -> ask(block, afresh, 1));
    }
  }

  private void got(SimulatedBlock received) {
    if (oracle != null) {
      oracle.supplied(playOf(received.block), title, received.block);
    }
    next = received;
    proceed();
  }

  private void proceed() {
    if (sending || paused) {
      return;
    }
    SimulatedBlock received = current;
    boolean entering = received == null || position >= title.end(received.block);
    if (entering) {
      received = next;
    }
    if (received != null) {
      send(received);
      if (entering) {
        enter(received);
      }
    }
  }

  private void send(SimulatedBlock received) {
    sending = true;
    long until = Math.min(title.end(received.block), play().to());
    long begins = Math.max(node.events.now(), received.arrival(position));
    inThisRun(begins + until - position, () -> sent(until));
  }

  private void enter(SimulatedBlock received) {
    current = received;
    next = null;
    int entered = run;
    received.whenClosed(() -> ifInRun(entered, () -> follow(received)));
  }

  /** Asks for what comes after a block: the next, or the same again if its fill broke off. */
  private void follow(SimulatedBlock received) {
    int block = received.isBroken() ? received.block : received.block + 1;
    if (received.isBroken()) {
      startOver();
    }
    if (block < title.blocks()) {
      Long spent = received.isBroken() ? received.fill : null;
      ask(
          block,
          new BlockRequest(id, title.landmark(block), false, playOf(block).layers(), spent),
          1);
    }
  }

  /** The play in which a block starts, as far as the viewing goes on without a seek. */
  private Play playOf(int block) {
    List<Play> plays = viewing.plays();
    int at = playing;
    while (at + 1 < plays.size()
        && title.start(block) >= plays.get(at).to()
        && plays.get(at + 1).continues(plays.get(at))) {
      at++;
    }
    return plays.get(at);
  }

  private void sent(long until) {
    sending = false;
    node.played(
        id, title, new PlayedPart(new MediaTime(position), new MediaTime(until), play().layers()));
    position = until;
    if (position < play().to()) {
      proceed();
    } else if (playing + 1 < viewing.plays().size()) {
      paused = true;
      node.events.at(viewing.plays().get(playing + 1).at(), this::resume);
    } else {
      run++;
      node.leave(id);
    }
  }

  private void resume() {
    Play before = play();
    playing++;
    paused = false;
    if (play().continues(before)) {
      proceed();
    } else {
      seek();
    }
  }

  private void inThisRun(long time, Runnable action) {
    int booked = run;
    node.events.at(time, () -> ifInRun(booked, action));
  }

  private void ifInRun(int booked, Runnable action) {
    if (booked == run) {
      action.run();
    }
  }
}
