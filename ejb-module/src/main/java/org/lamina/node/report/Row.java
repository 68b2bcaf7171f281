package org.lamina.node.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A report's row as text, in the order of its columns. */
public record Row(List<@Nullable String> cells) {}
