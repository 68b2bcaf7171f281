/**
 * {@code lamina simulate}, and the scenarios that compare replacement policies on made-up viewers.
 */
@NullMarked
package org.lamina.lab.simulate;

import org.jspecify.annotations.NullMarked;
