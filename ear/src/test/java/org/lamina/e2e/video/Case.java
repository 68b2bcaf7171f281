package org.lamina.e2e.video;

/** A part of a test that takes real time, and so runs {@link Together} with the others. */
interface Case {
  void run() throws Exception;
}
