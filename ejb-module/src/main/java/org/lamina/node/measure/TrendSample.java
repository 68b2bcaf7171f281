package org.lamina.node.measure;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One step of the overview's charts, for the whole group and for video and web objects together.
 *
 * @param at the step's start
 * @param peerBytes taken from registered peers
 * @param cachedBytes the part of the delivered bytes that came from a disk
 * @param viewers the most at once
 * @param startupMillis the mean; null if no viewing started to play
 * @param diskBytes the most that the cache held
 * @param savedBytes delivered, but for the library's titles, less what was fetched from origins
 */
public record TrendSample(
    Instant at,
    long deliveredBytes,
    long originBytes,
    long peerBytes,
    long cachedBytes,
    int viewers,
    @Nullable Double startupMillis,
    long freezes,
    long diskBytes,
    long savedBytes) {}
