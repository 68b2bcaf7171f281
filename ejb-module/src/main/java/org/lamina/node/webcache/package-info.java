/**
 * The session bean of web objects: it joins their cache to the origins, the policy, the link
 * budgets and the table. No call on a viewer's path touches the database.
 */
@NullMarked
package org.lamina.node.webcache;

import org.jspecify.annotations.NullMarked;
