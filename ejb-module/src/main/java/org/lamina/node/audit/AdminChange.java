package org.lamina.node.audit;

import org.jspecify.annotations.Nullable;

/** A CDI event, fired inside the transaction of the change that it describes. */
public record AdminChange(
    Actor actor, String action, String subject, @Nullable String before, @Nullable String after) {}
