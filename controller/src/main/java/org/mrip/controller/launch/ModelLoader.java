package org.mrip.controller.launch;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mrip.controller.text.BadInput;
import org.mrip.engine.Model;
import org.mrip.models.Catalogue;
import org.mrip.models.ReferenceModel;

/** Finds the model that {@code --model} names: a built-in one, or a class of the user's. */
final class ModelLoader {
  private ModelLoader() {}

  /** Returns a factory for each engine's model, or throws {@link BadInput}. */
  static Supplier<Model> find(String name, Path directory, String classpath) {
    Optional<ReferenceModel> builtIn = Catalogue.find(name);
    if (builtIn.isPresent()) {

      return builtIn::get;
    }
    Class<? extends Model> type = load(name, directory, classpath);
    try {
      var constructor = type.getDeclaredConstructor();
      constructor.setAccessible(true);
      return () -> {
        try {
          return constructor.newInstance();
        } catch (ReflectiveOperationException e) {
          throw new IllegalStateException(
              "cannot make a "
                  + name
                  + ": "
                  + (e instanceof InvocationTargetException ? e.getCause() : e),
              e);
        }
      };
    } catch (NoSuchMethodException e) {
      throw new BadInput("the model " + name + " needs a constructor without arguments");
    }
  }

  private static Class<? extends Model> load(String name, Path directory, String classpath) {
    Class<?> type;
    try {
      type =
          Class.forName(
              name,
              false,
              new URLClassLoader(urls(directory, classpath), Model.class.getClassLoader()));
    } catch (ClassNotFoundException e) {
      throw new BadInput(
          "no model \""
              + name
              + "\"; the built-in ones are "
              + Catalogue.all().stream()
                  .map(Catalogue.Entry::name)
                  .collect(Collectors.joining(", "))
              + (classpath.isEmpty()
                  ? "; for a class of your own, give its --classpath"
                  : "; and no such class is on " + classpath));
    } catch (LinkageError e) {
      throw new BadInput("cannot load the model " + name + ": " + e);
    }
    if (!Model.class.isAssignableFrom(type)) {
      throw new BadInput(
          "the class "
              + name
              + " does not implement "
              + Model.class.getName()
              + "; to run a program with a main method, use: mrip run -- java ...");
    }
    return type.asSubclass(Model.class);
  }

  static URL[] urls(Path directory, String classpath) {
    List<URL> urls = new ArrayList<>();
    for (String entry :
        classpath.isEmpty() ? new String[0] : classpath.split(File.pathSeparator, -1)) {
      boolean wildcard = entry.endsWith("*");
      Path path =
          directory
              .resolve(wildcard ? entry.substring(0, entry.length() - 1) : entry)
              .toAbsolutePath();
      try (Stream<Path> paths =
          wildcard
              ? Files.list(path).filter(file -> file.toString().endsWith(".jar")).sorted()
              : Stream.of(path.toRealPath())) {
        for (Path each : paths.toList()) {
          urls.add(each.toUri().toURL());
        }
      } catch (IOException e) {
        throw BadInput.cannot("read the --classpath entry", path, e);
      }
    }
    return urls.toArray(URL[]::new);
  }
}
