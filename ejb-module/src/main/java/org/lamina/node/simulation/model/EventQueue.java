package org.lamina.node.simulation.model;

import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.PriorityQueue;

/** Simulated time, and what is due. Events of one instant run in the order of their booking. */
final class EventQueue {
  private record Event(long at, long order, Runnable action) implements Comparable<Event> {
    @Override
    public int compareTo(Event other) {
      return at == other.at ? Long.compare(order, other.order) : Long.compare(at, other.at);
    }
  }

  private final PriorityQueue<Event> events = new PriorityQueue<>();
  private long now;
  private long booked;

  long now() {
    return now;
  }

  Clock clock() {
    InstantSource source = () -> Instant.ofEpochMilli(now / 1000);
    return source.withZone(ZoneOffset.UTC);
  }

  /** A time that has passed means now. */
  void at(long time, Runnable action) {
    events.add(new Event(Math.max(now, time), booked++, action));
  }

  /** Runs an action after the present one, as a call on another thread would. */
  void soon(Runnable action) {
    at(now, action);
  }

  boolean isEmpty() {
    return events.isEmpty();
  }

  /** Runs what is due up to a time, and moves to that time. */
  void runUntil(long time) {
    while (!events.isEmpty() && events.element().at() <= time) {
      Event event = events.remove();
      now = event.at();
      event.action().run();
    }
    now = time;
  }
}
