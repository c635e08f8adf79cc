package org.mrip.result;

/**
 * One engine's part in a run.
 *
 * @param id its number, from 0
 * @param status what became of it
 * @param observations what the decision saw of its busiest measure
 */
public record EngineResult(int id, EngineStatus status, long observations) {}
