package org.lamina.web.console;

import static java.util.Map.entry;

import java.util.Map;

/** The audit's actions in words. */
final class ActionWords {
  private static final Map<String, String> WORDS =
      Map.ofEntries(
          entry("access.delete", "Access rules removed"),
          entry("access.put", "Access rules saved"),
          entry("address.sign", "Address signed"),
          entry("origin.delete", "Origin removed"),
          entry("origin.put", "Origin saved"),
          entry("peer.delete", "Peer removed"),
          entry("peer.put", "Peer saved"),
          entry("policy.change", "Policy changed"),
          entry("preload-list.delete", "Preload list cancelled"),
          entry("preload-list.put", "Preload list given"),
          entry("preload.delete", "Preload cancelled"),
          entry("preload.put", "Preload ordered"),
          entry("retention.put", "Retention changed"),
          entry("title.delete-set-aside", "Title's old version deleted"),
          entry("title.pin", "Title pinned"),
          entry("title.purge", "Title purged"),
          entry("title.unpin", "Title unpinned"),
          entry("user.delete", "User removed"),
          entry("user.password", "User's password changed"),
          entry("user.put", "User saved"),
          entry("viewer-account.delete", "Viewer account removed"),
          entry("viewer-account.put", "Viewer account saved"),
          entry("viewing.end", "Viewing ended"),
          entry("web.purge", "Web objects purged"));

  private ActionWords() {}

  /** The action itself if there are no words for it. */
  static String of(String action) {
    return WORDS.getOrDefault(action, action);
  }
}
