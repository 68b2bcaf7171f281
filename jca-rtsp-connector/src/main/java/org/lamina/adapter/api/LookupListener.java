package org.lamina.adapter.api;

import java.util.UUID;
import org.lamina.media.Refusal;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** Decides who may have a title, and keeps what origins say of their titles. */
public interface LookupListener extends TroubleListener {
  /**
   * Whether a viewer may have a title; asked before the viewer learns anything of the title.
   *
   * @return the viewer, with its account if it has logged in
   */
  Viewer admit(TitleName name, Viewer viewer, ViewerCredentials credentials) throws Refusal;

  /** An origin has refused a viewer's token, or the lack of one. */
  void tokenRefused(TitleName name, Viewer viewer, String cause);

  /** A viewer names a title. */
  Lookup lookUp(TitleName name, Viewer viewer) throws Refusal;

  /** The origin has answered after {@link Lookup.Ask}. */
  Title titleDescribed(TitleName name, Upstream upstream, Description description) throws Refusal;

  /** After {@link Lookup.Ask}, the origin no longer has the stale title, or has other footage. */
  void titleOutdated(Title title, String cause);

  /**
   * Whether a check of a token may open a session at an origin now. If not, {@link
   * MediaCommands#wake} says when to ask again. Either way {@link #returnSession} must follow.
   */
  boolean takeSession(UUID check, String origin);

  /** A check has torn its session down, or waits for one no longer. */
  void returnSession(UUID check);

  /** Whether a title is a pinned recording, which is served even if its origin no longer has it. */
  boolean isPermanent(TitleName name);
}
