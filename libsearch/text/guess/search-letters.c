#include "config.h"

#include "../codec/search-codec-private.h"
#include "../search-utf8-private.h"
#include "search-letters-private.h"

#include <pthread.h>
#include <string.h>

/* Each language's letters by frequency, as counted in programs' translated messages: those before
 * the first bar are about one letter in 8, and each bar halves that. */
#define FIRST_GROUP_COST 3

typedef struct
{
  const char *letters;

  /* Where some letters stand, as “before<letter>after”: C is any consonant, V any vowel and a dot
   * the word's edge. These tell “è” from the “č” that has its byte. */
  const char *habits;
} Alphabet;

static const Alphabet alphabets[] = {
  /* English */
  { "e|toairnsl|cduhpgm|fbwyv|k" },
  /* French */
  { "e|irsntaolud|cpmé|fvg|hbq|xyàè|êjz|ôîç|âùûœ|ëï",
    "Ciu<è>C .Cua<ê>C o<ù>. .C<à>. .CV<î>C .Co<û>.C .CV<â>C V<ï>.CV .C<œ>ui" },
  /* German */
  { "en|itrsa|dlughocm|bfkpzw|vü|äyö|ß" },
  /* Spanish */
  { "ea|ornisdclt|upm|bfv|góh|áqxyjíz|úñé|||ü", "V<ñ>V" },
  /* Portuguese */
  { "eao|risdnt|cmplu|fvãhg|bç|áxíqzé|óõjúê|à|âô",
    "Ciu<ã>.oesi Ciu<õ>e .<à>.sq .CV<â>mn .Ciu<ê>.C" },
  /* Italian */
  { "eio|antrls|cdpum|gvfz|bh|è|qà|òù|éì", ".CV<è>. CV<ì>. CV<ò>. CV<ù>. CV<à>." },
  /* Dutch, Afrikaans */
  { "en|tairods|glvkmpu|bchw|fjz||||éëê|ïóèô", "CV<è>C" },
  /* Catalan */
  { "ea|irstnlodc|upm|fgbx|vhóq|àé|ízèjòçy|ú|ï|ü", ".Cui<è>.Cio V<ï>.CV" },
  /* Swedish */
  { "eatn|rils|dokgmfv|päuöcb|håy|jx|||é" },
  /* Danish, Norwegian */
  { "e|rntilsadk|ogfmuv|pb|æhyøjå|c|||é", ".C<æ>.Ce .C<ø>.Cey" },
  /* Finnish */
  { "tie|asnolku|ärmv|ypdhj||öbcg" },
  /* Icelandic, Faroese */
  { "i|arntelsk|guðmf|dpávybohjí|æóöþ|úýø|é", "Vrgf<ð>.CV .CV<þ>Vjrv .C<ý>.C .C<æ>.Ci" },
  /* Estonian */
  { "aie|tslun|kdomrv|gpäjbõ|hüf||ö||šž", ".C<õ>CV" },
  /* Albanian */
  { "e|itrëasn|umophkldjg|fbv|zcy|qx|ç" },
  /* Irish, Gaelic */
  { "ai|hnretcos|ldmág|íbufpé|úóà|ìòùè", ".C<è>Cia .C<ì>Co .Cie<ò>Ci .Ci<ù>Ci" },
  /* Breton */
  { "ea|nrotiul|dshkmz|gcvb|pñfw|ùj|y|ê", "V<ñ>.Cu on<ù>. C<ê>r" },
  /* Czech */
  { "|oenatsp|rvuliídkzám|cbyhjřě|čýžéš|gfů||ú|óň|ťď" },
  /* Slovak */
  { "o|aenirt|svpkdluzm|bácyhjíč|ýúťéžfš|ľg||óôäň|ď|ĺŕ" },
  /* Polish */
  { "a|ieonzw|rtsypckdulm|jgbł|żąęśhóć|f|ń|ź" },
  /* Hungarian */
  { "ea|tlsn|krzáoimég|vhybdpfjcíóu|öő|üú|ű" },
  /* Slovene */
  { "aeo|inrt|vpskldjmz|ubčg|chš|ž|f" },
  /* Croatian */
  { "aei|onrtjs|pkudvlmz|gbc|čš|fćhž|đ" },
  /* Romanian */
  { "eia|rtnucl|sodpmă|f|ţvşgbzî|hxâ|j" },
  /* Turkish */
  { "aei|lrnı|sdktmyuob|şçgzü|ğpcvhöf|||||âî" },
  /* Lithuanian */
  { "ai|steonrk|upmld|vgyjšėb|fųįąž|c|ūčzhę" },
  /* Latvian */
  { "a|itsern|uoklmpādv|ēzjīgb|šcf|ūļņ|hķ|ž|ģč" },
  /* Russian */
  { "ое|аинтрс|лвпкдму|зяьыйбч|гжцхюш|фщэ|ё||ъ" },
  /* Ukrainian */
  { "|оаниевтрі|кспдлумзя|бйчь|гжцєх|юшїщф||||ґ" },
  /* Belarusian */
  { "а|ныре|лкістдвпямцзуоь|ўчэбг|йшх|южф|ё" },
  /* Bulgarian */
  { "ае|ноитр|всдпзлкм|ъябу|чжгйц|шщхф||ю||ь" },
  /* Serbian, Macedonian */
  { "ае|ионртс|упкдвмзј|лбг|њшчцљ|жћх|фђќ|ѓ|џѕ" },
  /* Greek */
  { "α|οετνισρ|ημπκυςίλδγ|ήέόάχωθ|φύ|ώβξ|ζ|ψ||ϊΐϋ" },
  /* Hebrew */
  { "יו|תהמלרש|באנקדעספ|כחגםןצט|ךזץ||ף" },
  /* Arabic, Persian */
  { "ال|ميرت|ونةفدعسبه|حقصأكطجخ|شذإغضزىک|ثئءظپگ|ؤآچ|ژ" },
  /* Thai */
  { "|า่อรมก|้นเงดัลีตบแย|สไวิขทหพจคปืะำช|ูใ์ถฟุ็|โผณซ|ึภญธ|ษ|ศๆฐฉ|ฏฝฮฤฎฑฒฬฆฯ๊๋" },
};

/* Every language quotes ASCII, and one written in it makes little use of some letters. */
#define QUOTED_ASCII_COST 5
#define RARE_ASCII_COST 10

#define BROKEN_HABIT_COST 7

/* Where the languages of `alphabets` end. */
#define ALPHABETIC_END 0xE80

/* For these, a national standard has already set the characters in daily use apart from the rest. */
typedef struct
{
  const char *encoding;
  guint16 daily_first, daily_last;
  const char *commonest;
} Repertoire;

static const Repertoire repertoires[] = {
  { "GBK", 0xB0A1, 0xD7F9,
    "的一是不了在有我你他她这个们人中来上大为和到以说时要就出会可也对生能而子那得于着下自之年过发后"
    "作里"
    "用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心本前开但因只从"
    "想实"
    "无文件数字名使选标表式置目入或指设已将信新请吗什很知国" },
  { "Big5", 0xA440, 0xC67E,
    "的一是不了在有我你他她這個們人中來上大為和到以說時要就出會可也對生能而子那得於著下自之年過發後"
    "作裡"
    "用道行所然家種事成方多經麼去法學如都同現當沒動面起看定天分還進好小部其些主樣理心本前開但因只從"
    "想實"
    "無文件數字名使選標表式置目入或指設已將檔新請嗎什很知國" },
  { "EUC-JP", 0xB0A1, 0xCFD3,
    "日一人年大十二本中長出三時行見月分後前生五間上東四今金九入学高円子外八六下来気小七山話女北午百"
    "書先"
    "名川千水半男西電校語土木聞食車何南万毎白天母火右読友左休父雨定数用使表指力文示効合不字無要設変"
    "作成" },
  { "EUC-KR", 0xB0A1, 0xC8FE,
    "다니이지을수습에는하없로를시가자스일정용합음의기파서사할리트인한은오않있어문위대그만제보드값상"
    "실함으"
    "해작치력름입데아프모부전표형된중행소고바면명되설나경요들도출적여세성구거과야동원개비내라장미주"
    "연무마"
    "안우분화간당것게도했었았라며와신학국생" },
};

#define COMMONEST_COST 8
#define DAILY_COST 13
#define KANA_COST 6
#define HALF_WIDTH_KANA_COST 10
#define JAPANESE 2

#define CJK_START 0x3005
#define CJK_END 0xFFA0

G_STATIC_ASSERT (G_N_ELEMENTS (alphabets) + G_N_ELEMENTS (repertoires) <= SEARCH_N_LANGUAGES);

/* 0 stands for foreign, so that a page of these that no language uses is never touched. */
static SearchLetterCosts alphabetic_costs[ALPHABETIC_END];
static guint8 cjk_costs[CJK_END - CJK_START][G_N_ELEMENTS (repertoires)];

static void
learn_alphabets (void)
{
  for (guint language = 0; language < SEARCH_N_LANGUAGES; language++)
    {
      const char *at = language < G_N_ELEMENTS (alphabets) ? alphabets[language].letters : "";
      guint8 ascii_cost = strchr (at, 'a') != NULL ? RARE_ASCII_COST : QUOTED_ASCII_COST;

      for (int letter = 'a'; letter <= 'z'; letter++)
        alphabetic_costs[letter][language] = ascii_cost;
      for (guint8 cost = FIRST_GROUP_COST; *at != '\0'; at = g_utf8_next_char (at))
        if (*at == '|')
          cost++;
        else
          alphabetic_costs[g_utf8_get_char (at)][language] = cost;
    }
}

static void
set_cjk_range (guint language, gunichar first, gunichar last, guint8 cost)
{
  for (gunichar letter = MAX (first, CJK_START); letter <= last && letter < CJK_END; letter++)
    cjk_costs[letter - CJK_START][language] = cost;
}

static void
set_cjk_text (guint language, const char *text, guint8 cost)
{
  const guint8 *end = (const guint8 *) text + strlen (text);

  for (const guint8 *at = (const guint8 *) text; at < end;)
    {
      gunichar letter;

      at += search_utf8_decode (at, end, &letter);
      set_cjk_range (language, letter, letter, cost);
    }
}

static void
learn_repertoires (void)
{
  for (guint language = 0; language < G_N_ELEMENTS (repertoires); language++)
    {
      const Repertoire *repertoire = &repertoires[language];
      guint lowest_trail = repertoire->daily_first & 0xFF;
      g_autoptr (GString) codes = g_string_new (NULL);
      g_autoptr (GString) daily = NULL;

      for (guint code = repertoire->daily_first; code <= repertoire->daily_last; code++)
        {
          guint trail = code & 0xFF;

          if (trail >= lowest_trail && (trail < 0x7F || (trail > 0xA0 && trail < 0xFF)))
            g_string_append_c (g_string_append_c (codes, (char) (code >> 8)), (char) trail);
        }
      daily = search_codec_convert_all (repertoire->encoding, SEARCH_CODEC_DECODE, codes->str,
                                        codes->len, TRUE);
      set_cjk_text (language, daily != NULL ? daily->str : "", DAILY_COST);
      set_cjk_text (language, repertoire->commonest, COMMONEST_COST);
    }
  set_cjk_range (JAPANESE, 0x3041, 0x3093, KANA_COST);
  set_cjk_range (JAPANESE, 0x30A1, 0x30FC, KANA_COST + 1);
  set_cjk_range (JAPANESE, 0xFF66, 0xFF9F, HALF_WIDTH_KANA_COST);
  set_cjk_text (JAPANESE, "々", DAILY_COST);
}

/* What a neighbour that is not among the `length` that are allowed costs. */
static guint
weigh_neighbour (const char *allowed, gsize length, SearchNeighbour neighbour)
{
  return memchr (allowed, neighbour.kind, length) != NULL ||
                 memchr (allowed, neighbour.letter, length) != NULL
             ? 0
             : BROKEN_HABIT_COST;
}

void
search_letter_weigh_place (gunichar letter,
                           SearchNeighbour before,
                           SearchNeighbour after,
                           guint totals[SEARCH_N_LANGUAGES])
{
  char text[SEARCH_UTF8_MAX_LENGTH + 1] = "";
  gsize length = g_unichar_to_utf8 (letter, text);

  for (guint language = 0; language < G_N_ELEMENTS (alphabets); language++)
    {
      const char *habits = alphabets[language].habits;
      const char *found = habits != NULL ? strstr (habits, text) : NULL;
      const char *start = found;

      if (found == NULL)
        continue;
      while (start > habits && start[-1] != ' ')
        start--;
      totals[language] += weigh_neighbour (start, found - start, before) +
                          weigh_neighbour (found + length, strcspn (found + length, " "), after);
    }
}

gboolean
search_letter_is_cjk (gunichar letter)
{
  return letter >= CJK_START && letter < CJK_END;
}

gboolean
search_letter_get_costs (gunichar letter, SearchLetterCosts costs)
{
  static pthread_once_t alphabets_once = PTHREAD_ONCE_INIT;
  static pthread_once_t repertoires_once = PTHREAD_ONCE_INIT;
  guint8 known = 0;

  memset (costs, 0, sizeof (SearchLetterCosts));
  if (letter < ALPHABETIC_END)
    {
      pthread_once (&alphabets_once, learn_alphabets);
      memcpy (costs, alphabetic_costs[letter], sizeof (SearchLetterCosts));
    }
  else if (search_letter_is_cjk (letter))
    {
      pthread_once (&repertoires_once, learn_repertoires);
      memcpy (costs + G_N_ELEMENTS (alphabets), cjk_costs[letter - CJK_START],
              G_N_ELEMENTS (repertoires));
    }

  for (guint i = 0; i < SEARCH_N_LANGUAGES; i++)
    {
      known |= costs[i];
      costs[i] = costs[i] != 0 ? costs[i] : SEARCH_FOREIGN_COST;
    }
  return known != 0;
}
