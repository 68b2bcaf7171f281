package org.lamina.adapter.engine;

import org.lamina.adapter.api.FillListener;
import org.lamina.adapter.api.LookupListener;
import org.lamina.adapter.api.PeerListener;
import org.lamina.adapter.api.ReadListener;
import org.lamina.adapter.api.ViewingListener;

/** Whom the engine's parts ask and tell. */
public record Listeners(
    LookupListener lookups,
    ViewingListener viewings,
    ReadListener reads,
    FillListener fills,
    PeerListener peers) {}
