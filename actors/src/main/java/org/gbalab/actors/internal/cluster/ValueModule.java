package org.gbalab.actors.internal.cluster;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.std.StdDeserializer;
import com.fasterxml.jackson.databind.module.SimpleDeserializers;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.StdSerializer;
import java.io.IOException;
import java.util.function.Function;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.Value;
import org.jspecify.annotations.Nullable;

/** Lets Jackson carry {@link Octets} and each {@link Value} as a byte string, so that the protocol's types need no annotations. */
public final class ValueModule extends SimpleModule {
    private static final long serialVersionUID = 1L;

    public ValueModule() {
        addSerializer(new Writer<>(Octets.class, octets -> octets));
        addSerializer(new Writer<>(Value.class, Value::octets));
        setDeserializers(new SimpleDeserializers() {
            @Override
            public @Nullable JsonDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription bean) {
                return type.hasRawClass(Octets.class) || type.isTypeOrSubTypeOf(Value.class) ? new Reader(type) : null;
            }
        });
    }

    private static final class Writer<T> extends StdSerializer<T> {
        private static final long serialVersionUID = 1L;

        private final transient Function<T, Octets> content;

        Writer(Class<T> type, Function<T, Octets> content) {
            super(type);
            this.content = content;
        }

        @Override
        public void serialize(T value, JsonGenerator out, SerializerProvider provider) throws IOException {
            out.writeBinary(content.apply(value).toArray());
        }
    }

    private static final class Reader extends StdDeserializer<Object> {
        private static final long serialVersionUID = 1L;

        Reader(JavaType type) {
            super(type);
        }

        @Override
        public Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
            Octets octets = Octets.copyOf(in.getBinaryValue());
            try {
                return handledType() == Octets.class
                        ? octets
                        : handledType().getConstructor(Octets.class).newInstance(octets);
            } catch (ReflectiveOperationException e) {
                throw JsonMappingException.from(
                        in, "this is no " + handledType().getSimpleName(), e);
            }
        }
    }
}
