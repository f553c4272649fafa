"""The words of a roster in common languages: months, weekdays, and the titles of columns."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(20_000)
def bare(text: str) -> str:
    """In lower case, with Western digits, without accents, and with Arabic letters in their Persian forms."""
    letters = (each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    plain = "".join(str(int(each)) if each.isdecimal() else each for each in letters).casefold()
    return " ".join(unicodedata.normalize("NFC", plain).translate(_SAME).split())


_SAME = str.maketrans({"ي": "ی", "ك": "ک", "\u200c": "", "’": "'", "ł": "l", "ø": "o", "ı": "i"})


def _lists(text: str) -> list[list[str]]:
    return [bare(line).split() for line in text.strip().splitlines()]


_MONTHS = _lists("""
january february march april may june july august september october november december
januar februar märz april mai juni juli august september oktober november dezember
jänner feber maerz april mai juni juli august september oktober november dezember
janvier février mars avril mai juin juillet août septembre octobre novembre décembre
enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre
gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre
janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro
januari februari maart april mei juni juli augustus september oktober november december
januari februari marts april maj juni juli augusti september oktober november desember
styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad grudzień
tammikuu helmikuu maaliskuu huhtikuu toukokuu kesäkuu heinäkuu elokuu syyskuu lokakuu marraskuu joulukuu
ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık
январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь
يناير فبراير مارس أبريل مايو يونيو يوليو أغسطس سبتمبر أكتوبر نوفمبر ديسمبر
""")
MONTHS = {name: number for names in _MONTHS for number, name in enumerate(names, 1)}
_SHORT = [(name[:length], number) for names in _MONTHS[:9] for number, name in enumerate(names, 1) for length in (3, 4)]
SHORT_MONTHS = {name: number for name, number in _SHORT if len({n for other, n in _SHORT if other == name}) == 1} | {
    "mrz": 3,
    "mrt": 3,
}
JALALI_MONTHS = {
    name: number
    for names in _lists("""
فروردین اردیبهشت خرداد تیر مرداد شهریور مهر آبان آذر دی بهمن اسفند
farvardin ordibehesht khordad tir mordad shahrivar mehr aban azar dey bahman esfand
""")
    for number, name in enumerate(names, 1)
}
WEEKDAYS = _lists("""
monday tuesday wednesday thursday friday saturday sunday
montag dienstag mittwoch donnerstag freitag samstag sonntag
lundi mardi mercredi jeudi vendredi samedi dimanche
lunes martes miércoles jueves viernes sábado domingo
lunedì martedì mercoledì giovedì venerdì sabato domenica
segunda terça quarta quinta sexta sábado domingo
maandag dinsdag woensdag donderdag vrijdag zaterdag zondag
måndag tisdag onsdag torsdag fredag lördag söndag
mandag tirsdag onsdag torsdag fredag lørdag søndag
pazartesi salı çarşamba perşembe cuma cumartesi pazar
pn wt śr czw pt sob ndz
пн вт ср чт пт сб вс
月曜日 火曜日 水曜日 木曜日 金曜日 土曜日 日曜日
一 二 三 四 五 六 日
월요일 화요일 수요일 목요일 금요일 토요일 일요일
دوشنبه سه‌شنبه چهارشنبه پنجشنبه جمعه شنبه یکشنبه
""")


def is_weekday(word: str) -> bool:
    return any(name.startswith(word) for names in WEEKDAYS for name in names)


def weekday_shifts(labels: list[tuple[int, str]]) -> set[int]:
    """For labels on numbered days: each number of days to add, so that in some language they are named rightly."""
    words = [(day, re.sub(r"[\W\d]", "", bare(label))) for day, label in labels]
    return {
        shift
        for names in WEEKDAYS
        for shift in range(7)
        if all(word and names[(day + shift) % 7].startswith(word) for day, word in words)
    }


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile("|".join(bare(each) for each in words.split("|")))


NAME = _any_of(
    r"(full |staff |employee |worker |nurse )?names?|workers?|employees?|staff( member)?|nurses?|person(nel)?|who"
    r"|mitarbeiter(in)?|nombre|nome|nominativo|nom|naam|namn|navn|фио|имя"
    r"|نام( و نام خانوادگی)?|الاسم|氏名|名前|姓名|이름"
)
GIVEN_NAME = _any_of(r"(first|given) ?name|forename|vorname|prénom|voornaam|förnamn")
SURNAME = _any_of(r"(last|family) ?name|surname|nachname|apellidos?|cognome|achternaam|efternamn|نام خانوادگی")
ID = _any_of(
    r"((staff|employee|worker|payroll|personnel) ?)?(id|code)"
    r"|(staff|employee|payroll|personnel) ?(no\.?|nr\.?|number)|personalnummer|کد پرسنلی"
)
OTHER_TITLE = _any_of(
    r"#|no\.?|nr\.?|grade|band|role|rank|position|title|team|ward|dept|department|job|skills?|fte|wte|hours|phone|e-?mail"
    r"|notes?|comments?|remarks?|bemerkung(en)?"
    r"|funktion|備考|ردیف|سمت|tag|day|date|datum|weekday|wochentag|week|kw|total|sum"
)
DATE = _any_of(r"date|day|start|datum|fecha|data|تاریخ|日付|日期")
CODE = _any_of(r"shifts?|code|duty|schicht|dienst|turno|poste|شیفت|勤務|班次")
TOTAL = _any_of(
    r"(sub|grand )?total(s|e|es)?\b.*|sum(me|ma)?\b.*|count\b.*|anzahl.*|gesamt.*"
    r"|.* on duty|on (duty|\w{1,8})|cover(age)?|needed|required"
    r"|patients|beds|staffing.*|headcount|جمع.*|合計|合计|итого"
)
LEGEND = _any_of(r"(legende?|key|codes|notes?|remarks?|comments?|leyenda|legenda|راهنما|凡例)\b.*")
ASIDE = _any_of(
    r"(.* )?in.?charge|events?|(public |bank )?holidays?|feiertage?|notes?|comments?|remarks?|bemerkung(en)?|signature"
    r"|(approved|signed|checked|prepared)( by)?"
)
SHIFT = _any_of(
    r"(early|earlies|late|night|day|long day|morning|afternoon|evening|twilight|on.?call|am|pm"
    r"|früh|spät|nacht|tag|matin|soir|nuit"
    r"|jour|mañana|tarde|noche|mattin[ao]|pomeriggio|notte|vroeg|laat"
    r"|صبح|عصر|شب|日勤|夜勤|早番|遅番)s?( ?(shift|dienst|schicht|duty))?\b.*|shift\b.*"
)
ERROR = re.compile(r"#(VALUE!|REF!|N/A|NAME\?|DIV/0!|NUM!|NULL!|WERT!|BEZUG!|NV)")
