package org.lamina.node.group;

/**
 * A kind of call between members. Its argument and its answer travel as JSON. All members run the
 * same release, so their form may change freely.
 *
 * @param subject tells it from every other kind
 */
public record Question<Q, A>(String subject, Class<Q> argumentType, Class<A> answerType) {}
