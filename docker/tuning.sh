# shellcheck shell=sh
# The JVM's options, for the launcher and for the image.

# Prints the options for a command line of gbalab. A collector in GBALAB_JAVA_OPTS replaces the one chosen here.
jvm_options() {
  case " $* " in
    # Load wants throughput, with short pauses. What outlives one collection is a session, so copying it again is in vain.
    *" load "*)
      tuning="-XX:+IgnoreUnrecognizedVMOptions -XX:-PrintWarnings -XX:+UseTransparentHugePages -XX:InitialRAMPercentage=5 -XX:MaxInlineLevel=6 -XX:InlineSmallCode=500 -XX:FreqInlineSize=60 -XX:LoopOptsCount=5 -XX:LoopUnrollLimit=0 -Dio.netty.leakDetection.level=disabled"
      gc='-XX:+UseParallelGC -Xmn64m -XX:MaxTenuringThreshold=0'
      ;;
    *" up "* | *" import "* | *" export "*) tuning='' gc='' ;;
    # Commands that end within seconds start faster without the optimising compiler.
    *) tuning=-XX:TieredStopAtLevel=1 gc=-XX:+UseSerialGC ;;
  esac
  case ${GBALAB_JAVA_OPTS:-} in *-XX:+Use*GC*) gc='' ;; esac
  printf '%s\n' "$tuning $gc ${GBALAB_JAVA_OPTS:-}"
}
