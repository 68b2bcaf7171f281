/**
 * Long runs against a real node: kills under load, and a churn of viewings that looks for leaks.
 */
@NullMarked
package org.lamina.lab.endurance;

import org.jspecify.annotations.NullMarked;
