package org.lamina.node.audit;

/** Who a thread works for. Work that moves to another thread or member has to take it along. */
public record Actor(String user, String address) {
  /** Stands for the node's own settings, such as {@code --origin}. */
  public static final Actor NODE = new Actor("(node)", "");

  private static final ThreadLocal<Actor> CURRENT = new ThreadLocal<>();

  /** The span in which a thread's changes are recorded under one actor. */
  public interface Turn {
    void end();
  }

  public static Actor current() {
    Actor actor = CURRENT.get();
    return actor == null ? NODE : actor;
  }

  /** Has this thread's changes recorded under this name. End the turn in a {@code finally}. */
  public Turn begin() {
    Actor outer = CURRENT.get();
    CURRENT.set(this);
    return outer == null ? CURRENT::remove : () -> CURRENT.set(outer);
  }
}
