package org.lamina.lab.model;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Stretch;
import org.lamina.rtsp.api.Supply;
import org.lamina.rtsp.api.Want;

/** A viewing. As the adapter's cursor does, it asks for a block once it knows where that starts. */
final class Player {
  /** As in the adapter: after so many sources have not had a block, it waits and starts over. */
  private static final int ATTEMPTS = 12;

  private static final long RETRY = 1_000_000;

  private final Stand stand;
  private final UUID id;
  private final Viewing viewing;
  private final Recording title;
  private final Observer observer;
  private int playing;
  private long position;
  private @Nullable Piece current;
  private @Nullable Piece next;

  /** Counts seeks, breaks and the end; what was booked before the last of them is void. */
  private int run;

  private boolean sending;
  private boolean paused;

  /** Is told of each block that a viewing has been given. */
  interface Observer {
    void supplied(Play play, Recording title, int block);
  }

  Player(Stand stand, UUID id, Viewing viewing, Observer observer) {
    this.stand = stand;
    this.id = id;
    this.viewing = viewing;
    this.observer = observer;
    title = viewing.title();
  }

  void start() {
    stand.join(id, title);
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
        new Want(id, Landmark.at(new MediaTime(position)), true, play().layers(), null),
        1);
  }

  private void startOver() {
    run++;
    current = null;
    next = null;
    sending = false;
  }

  private void ask(int block, Want want, int attempt) {
    int asking = run;
    if (stand.supply(want) instanceof Supply.Filling filling) {
      stand.await(
          filling.fill(),
          block,
          want,
          found -> {
            if (asking == run) {
              found.ifPresentOrElse(
                  this::got, () -> askAgain(block, want.after(filling.fill()), attempt));
            }
          });
    } else {
      got(new Piece(block, title.start(block), null, stand.agenda.now()));
    }
  }

  private void askAgain(int block, Want want, int attempt) {
    if (attempt < ATTEMPTS) {
      ask(block, want, attempt + 1);
    } else {
      Want afresh = new Want(id, want.from(), want.seek(), want.layers(), null);
      inThisRun(stand.agenda.now() + RETRY, () -> ask(block, afresh, 1));
    }
  }

  private void got(Piece piece) {
    observer.supplied(playOf(piece.block), title, piece.block);
    next = piece;
    proceed();
  }

  private void proceed() {
    if (sending || paused) {
      return;
    }
    Piece piece = current;
    boolean entering = piece == null || position >= title.end(piece.block);
    if (entering) {
      piece = next;
    }
    if (piece != null) {
      send(piece);
      if (entering) {
        enter(piece);
      }
    }
  }

  private void send(Piece piece) {
    sending = true;
    long until = Math.min(title.end(piece.block), play().to());
    long begins = Math.max(stand.agenda.now(), piece.arrival(position));
    inThisRun(begins + until - position, () -> sent(until));
  }

  private void enter(Piece piece) {
    current = piece;
    next = null;
    int entered = run;
    piece.whenClosed(
        () -> {
          if (entered == run) {
            follow(piece);
          }
        });
  }

  /** Asks for what comes after a block: the next, or the same again if its fill broke off. */
  private void follow(Piece piece) {
    int block = piece.isBroken() ? piece.block : piece.block + 1;
    if (piece.isBroken()) {
      startOver();
    }
    if (block < title.blocks()) {
      Long spent = piece.isBroken() ? piece.fill : null;
      ask(block, new Want(id, title.landmark(block), false, playOf(block).layers(), spent), 1);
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
    stand.played(
        id, title, new Stretch(new MediaTime(position), new MediaTime(until), play().layers()));
    position = until;
    if (position < play().to()) {
      proceed();
    } else if (playing + 1 < viewing.plays().size()) {
      paused = true;
      stand.agenda.at(viewing.plays().get(playing + 1).at(), this::resume);
    } else {
      run++;
      stand.leave(id);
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
    stand.agenda.at(
        time,
        () -> {
          if (booked == run) {
            action.run();
          }
        });
  }
}
