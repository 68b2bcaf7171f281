package org.lamina.node.view;

/**
 * The outcome of a test of an origin, in words.
 *
 * @param advice what to try; empty if there is nothing to do
 */
public record Diagnosis(boolean ok, String finding, String advice) {}
