/** The cache's policy: its record, its bean, its table and its history. */
@NullMarked
package org.lamina.node.policy;

import org.jspecify.annotations.NullMarked;
