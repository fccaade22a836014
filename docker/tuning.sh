# shellcheck shell=sh
# The JVM's options, for the launcher and for the image.

# Prints the options for a command line of gbalab. A collector in GBALAB_JAVA_OPTS replaces the one chosen here.
jvm_options() {
  case " $* " in
    *" load "*)
      tuning='-XX:+IgnoreUnrecognizedVMOptions -XX:-PrintWarnings -XX:+UseTransparentHugePages -XX:InitialRAMPercentage=5'
      # A flow runs through much code and few loops. Left to inline and unroll, the compiler needs most of a minute for it.
      tuning="$tuning -XX:MaxInlineLevel=6 -XX:InlineSmallCode=500 -XX:FreqInlineSize=60 -XX:LoopOptsCount=5 -XX:LoopUnrollLimit=0"
      tuning="$tuning -Dio.netty.leakDetection.level=disabled"
      # What outlives one collection is a session or a card's memory, so copying it again is in vain.
      gc='-XX:+UseParallelGC -Xmn128m -XX:MaxTenuringThreshold=0'
      # A paced run measures latency. That collector's rare full pause would be blamed on the target.
      case " $* " in *" --rate"[=\ ]*) gc='-XX:+UseG1GC -Xmn96m -XX:MaxTenuringThreshold=0' ;; esac
      ;;
    *" up "* | *" import "* | *" export "*) tuning='' gc='' ;;
    # Commands that end within seconds start faster without the optimising compiler.
    *) tuning=-XX:TieredStopAtLevel=1 gc=-XX:+UseSerialGC ;;
  esac
  case ${GBALAB_JAVA_OPTS:-} in *-XX:+Use*GC*) gc='' ;; esac
  printf '%s\n' "$tuning $gc ${GBALAB_JAVA_OPTS:-}"
}
