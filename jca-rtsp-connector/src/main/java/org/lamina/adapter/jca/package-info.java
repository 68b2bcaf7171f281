/**
 * The Jakarta Connectors contracts around the engine: life cycle, work, message inflow and outbound
 * connections, without transactions. Uses the API, the engine's entry point and Jakarta Connectors.
 */
@NullMarked
package org.lamina.adapter.jca;

import org.jspecify.annotations.NullMarked;
