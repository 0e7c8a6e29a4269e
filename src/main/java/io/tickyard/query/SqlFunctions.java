package io.tickyard.query;

import java.util.Locale;
import java.util.Set;

/**
 * The functions that a query may call. They compute from their arguments alone. A function is left out if it calls Java
 * (reflect, java_method), takes options that can name a file or a class (from_xml, from_csv, to_json and their kin), or
 * exists to make a huge value from a small one (repeat, space). What a later Spark adds stays out until it is listed.
 */
final class SqlFunctions {
    private static final String OPERATORS = """
            ! != % & * + - / < << <= <=> <> = == > >= >> >>> ^ | || ~ and between div equal_null ilike in like not or
            regexp regexp_like rlike""";

    private static final String CONDITIONS = """
            coalesce if ifnull isnan isnotnull isnull nanvl nullif nullifzero nvl nvl2 zeroifnull decode greatest least""";

    private static final String AGGREGATES = """
            any any_value approx_count_distinct approx_percentile array_agg avg bit_and bit_or bit_xor bool_and bool_or
            collect_list collect_set corr count count_if covar_pop covar_samp every first first_value grouping
            grouping_id histogram_numeric kurtosis last last_value listagg max max_by mean median min min_by mode
            percentile percentile_approx percentile_cont percentile_disc regr_avgx regr_avgy regr_count regr_intercept
            regr_r2 regr_slope regr_sxx regr_sxy regr_syy skewness some std stddev stddev_pop stddev_samp string_agg sum
            try_avg try_sum var_pop var_samp variance""";

    private static final String WINDOWS = """
            cume_dist dense_rank lag lead nth_value ntile percent_rank rank row_number session_window window window_time""";

    private static final String NUMBERS = """
            abs acos acosh asin asinh atan atan2 atanh bin bit_count bit_get bround cbrt ceil ceiling conv cos cosh cot
            csc degrees e exp expm1 factorial floor getbit hex hypot ln log log10 log1p log2 mod negative pi pmod
            positive pow power radians rand randn random rint round sec shiftleft shiftright shiftrightunsigned sign
            signum sin sinh sqrt tan tanh try_add try_divide try_mod try_multiply try_subtract unhex uniform
            width_bucket""";

    private static final String TIMES = """
            add_months convert_timezone curdate current_date current_timestamp current_timezone date_add date_diff
            date_format date_from_unix_date date_part date_sub date_trunc dateadd datediff datepart day dayname
            dayofmonth dayofweek dayofyear extract from_unixtime from_utc_timestamp hour last_day localtimestamp
            make_date make_dt_interval make_interval make_timestamp make_timestamp_ltz make_timestamp_ntz
            make_ym_interval minute month monthname months_between next_day now quarter second timestamp_micros
            timestamp_millis timestamp_seconds to_date to_timestamp to_timestamp_ltz to_timestamp_ntz to_unix_timestamp
            to_utc_timestamp trunc try_to_date try_to_timestamp unix_date unix_micros unix_millis unix_seconds
            unix_timestamp weekday weekofyear year""";

    private static final String TEXTS = """
            ascii base64 bit_length btrim char char_length character_length chr concat concat_ws contains crc32 elt
            endswith find_in_set format_number format_string get_json_object hash initcap instr json_array_length
            json_object_keys json_tuple lcase left len length levenshtein locate lower lpad ltrim md5 octet_length
            overlay position printf regexp_count regexp_extract regexp_extract_all regexp_instr regexp_replace
            regexp_substr replace reverse right rpad rtrim sha sha1 sha2 split split_part startswith substr substring
            substring_index to_char to_number to_varchar translate trim try_to_number ucase unbase64 upper uuid
            xxhash64""";

    private static final String COLLECTIONS = """
            aggregate array array_append array_compact array_contains array_distinct array_except array_intersect
            array_join array_max array_min array_position array_prepend array_remove array_size array_sort array_union
            arrays_overlap arrays_zip cardinality element_at exists explode explode_outer filter flatten forall get
            inline inline_outer map map_concat map_contains_key map_entries map_filter map_from_arrays map_from_entries
            map_keys map_values named_struct posexplode posexplode_outer reduce sequence size slice sort_array stack
            str_to_map struct transform transform_keys transform_values try_element_at zip_with""";

    private static final String CASTS = """
            bigint binary boolean date decimal double float int smallint string timestamp tinyint typeof""";

    private static final Set<String> IN_EXPRESSIONS =
            words(OPERATORS, CONDITIONS, AGGREGATES, WINDOWS, NUMBERS, TIMES, TEXTS, COLLECTIONS, CASTS);
    private static final Set<String> IN_FROM =
            words("range explode explode_outer inline inline_outer posexplode posexplode_outer stack");

    private SqlFunctions() {}

    static boolean allowsInExpression(String name) {
        return IN_EXPRESSIONS.contains(name.toLowerCase(Locale.ROOT));
    }

    static boolean allowsInFrom(String name) {
        return IN_FROM.contains(name.toLowerCase(Locale.ROOT));
    }

    static Set<String> words(String... lists) {
        return Set.of(String.join(" ", lists).split("\\s+"));
    }
}
