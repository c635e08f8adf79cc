package org.mrip.controller.cluster;

import java.util.List;
import java.util.function.Consumer;

/**
 * The terms on which hosts may join a run.
 *
 * @param simulator what a host must simulate; if empty, the first host decides
 * @param job the options from which a host that has no simulator of its own makes one
 * @param remote whether the run has no engines on this machine
 * @param giveUpSeconds how long each end waits for the other to come back
 * @param adopted hears which simulator the first host brought
 */
public record JoinPolicy(
    String simulator,
    List<String> job,
    boolean remote,
    double giveUpSeconds,
    Consumer<String> adopted) {}
