package org.lamina.media.title;

import java.util.UUID;

/**
 * A title that can be played.
 *
 * @param edition names this content: a title that changes at its origin gets a new edition, and
 *     blocks of two editions are never mixed
 */
public record Title(TitleName name, UUID edition, Description description) {}
