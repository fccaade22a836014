package org.gbalab.protocol.internal.subscriber;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Text;

/** A mobile network: its country code (MCC) and its network code (MNC), which start its IMSIs (TS 23.003 2.2). */
public record Plmn(String mcc, String mnc) {
    /** The test network. */
    public static final Plmn TEST = new Plmn("001", "01");

    private static final Pattern FORM = Pattern.compile("([0-9]{3})[-/ ]?([0-9]{2,3})");
    private static final int IMSI_DIGITS = 15;

    /** No specification lists them. These are the countries for which Android's MccTable assumes three digits. */
    private static final Set<String> MCCS_WITH_LONG_MNCS = Set.of(
            "302", "310", "311", "312", "313", "314", "315", "316", "334", "338", "342", "344", "346", "348", "365",
            "708", "722", "732");

    /** Takes {@code 999-70} or {@code 99970}. */
    public static Plmn parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw new BadInputException(
                    "a network is an MCC of three digits and an MNC of two or three, as in 999-70 or 310-410, unlike "
                            + Text.quote(text));
        }
        return new Plmn(parts.group(1), parts.group(2));
    }

    /** How long the MNCs in an IMSI's country are. */
    public static int usualMncLength(Imsi imsi) {
        return MCCS_WITH_LONG_MNCS.contains(imsi.digits().substring(0, 3)) ? 3 : 2;
    }

    public boolean includes(Imsi imsi) {
        return imsi.digits().startsWith(mcc + mnc);
    }

    /** An IMSI does not say how long its MNC is, so this is the best guess of a lab that serves this network. */
    public int mncLengthOf(Imsi imsi) {
        return includes(imsi) ? mnc.length() : usualMncLength(imsi);
    }

    /** The network's part of its domain names, in which the MNC always has three digits (TS 23.003 13.2). */
    public String labels() {
        return "mnc" + threeDigitMnc() + ".mcc" + mcc;
    }

    public String threeDigitMnc() {
        return "0".repeat(3 - mnc.length()) + mnc;
    }

    /** An IMSI of 15 digits: the network's, then {@code block}, then as many of the last digits of {@code number} as fit. */
    public Imsi imsi(String block, long number) {
        String start = mcc + mnc + block;
        String padded = "0".repeat(IMSI_DIGITS) + number;
        return new Imsi(start + padded.substring(padded.length() - IMSI_DIGITS + start.length()));
    }

    @Override
    public String toString() {
        return mcc + "-" + mnc;
    }
}
