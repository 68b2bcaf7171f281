package org.lamina.node.library;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file in the library's folder.
 *
 * @param name below the folder, with slashes
 * @param path the same as in an address
 * @param durationSeconds null if it cannot be played
 * @param problem why it cannot be played; null if it can
 * @param notes on what it has that some viewers or all do not get
 */
public record LibraryFile(
    String name,
    String path,
    long bytes,
    @Nullable Double durationSeconds,
    @Nullable String problem,
    List<String> notes) {}
