package org.mrip.controller;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.concurrent.ExecutorService;
import org.junit.jupiter.api.Test;
import org.mrip.controller.core.Controller;
import org.mrip.engine.Internals;

class ArchitectureTest {
  private static final JavaClasses MRIP =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.mrip");
  private static final String[] PURE = {"..controller.analysis..", "..controller.run.."};

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.mrip.(**)").should().beFreeOfCycles().check(MRIP);
  }

  @Test
  void analysisIsOnlyMathematics() {
    classes()
        .that()
        .resideInAPackage("..analysis..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "",
            "..analysis..",
            "..controller.text..",
            "java.lang..",
            "java.util..",
            "org.apache.commons.math3..",
            "org.jspecify..")
        .check(MRIP);
  }

  @Test
  void analysisAndTheStateMachineHaveNoIoThreadsOrClock() {
    noClasses()
        .that()
        .resideInAnyPackage(PURE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.netty..",
            "com.google.protobuf..",
            "java.io..",
            "java.nio..",
            "java.net..",
            "java.time..")
        .check(MRIP);
    noClasses()
        .that()
        .resideInAnyPackage(PURE)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class, ExecutorService.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(MRIP);
  }

  @Test
  void nothingOnAnEventLoopCanReachTheAnalysis() {
    noClasses()
        .that()
        .resideInAPackage("..controller.net..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..analysis..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Controller.class)
        .check(MRIP);
  }

  @Test
  void modelsUseOnlyThePublicClient() {
    noClasses()
        .that()
        .resideInAPackage("org.mrip.models..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.mrip.proto..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Internals.class)
        .check(MRIP);
  }

  @Test
  void theClientNeverExitsItsHost() {
    noClasses()
        .that()
        .resideInAnyPackage("org.mrip.engine..", "org.mrip.proto..")
        .should()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Runtime.class)
        .check(MRIP);
  }
}
