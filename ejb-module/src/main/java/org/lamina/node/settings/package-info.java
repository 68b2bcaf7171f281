/**
 * Reads and checks what an administrator writes: JSON into records, rates, sizes, hours and
 * networks. It also has the JSON of messages. Uses no other package of Lamina.
 */
@NullMarked
package org.lamina.node.settings;

import org.jspecify.annotations.NullMarked;
