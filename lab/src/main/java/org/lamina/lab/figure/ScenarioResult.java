package org.lamina.lab.figure;

import java.util.List;
import java.util.Map;

/**
 * What a scenario shows.
 *
 * @param paragraphs sentences and aligned tables, for a terminal
 * @param csv the main table, for a program
 * @param charts SVG, by file name
 */
public record ScenarioResult(List<String> paragraphs, Table csv, Map<String, String> charts) {}
