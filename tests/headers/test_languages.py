import pytest

from support import PRODUCTS, Result, table, text_of

HEADERS = {
    "gb18030": ("胀紧套", "内径d（mm）;外径D（mm）;L1;L;额定转矩（N·m）;轴向力（kN）;轴面压力（MPa）;轮毂面压力（MPa）;螺钉数量;螺钉规格;拧紧力矩（N·m）;质量（千克）"),
    "cp932": ("摩擦締結具", "内径【ｍｍ】;外径【ｍｍ】;L1;L;伝達トルク【N・m】;スラスト荷重【kN】;軸側面圧【MPa】;ボス側面圧【MPa】;ボルト本数;ボルトサイズ;締付トルク【N・m】;質量【kg】"),
    "cp1250": ("Tuleja zaciskowa", "Średnica wału [mm];Średnica zewnętrzna [mm];L1;L;Moment obrotowy [Nm];Siła osiowa [kN];Nacisk na wał [MPa];Nacisk na piastę [MPa];Ilość śrub;Gwint;Moment dokręcania [Nm];Masa [kg]"),
    "cp1252": ("Anel de fixação", "Diâmetro interno (mm);Diâmetro externo (mm);L1;L;Binário transmissível (Nm);Força axial (kN);Pressão no eixo (MPa);Pressão no cubo (MPa);Qtde parafusos;Rosca;Torque de aperto (Nm);Peso (kg)"),
    "cp1254": ("Konik kilit", "İç çap (mm);Dış çap (mm);L1;L;İletilen tork (Nm);Eksenel kuvvet (kN);Mil basıncı (MPa);Göbek basıncı (MPa);Cıvata adedi;Cıvata ölçüsü;Sıkma torku (Nm);Ağırlık (kg)"),
    "cp1251": ("Зажимные элементы", "d (мм);D (мм);L1;L;Крутящий момент (Нм);Осевое усилие (кН);Давление на вал (МПа);Давление на ступицу (МПа);Кол-во болтов;Резьба;Момент затяжки (Нм);Вес (кг)"),
}  # fmt: skip
FULL_WIDTH = str.maketrans("0123456789.M", "０１２３４５６７８９．Ｍ")


@pytest.mark.parametrize("is_legacy", [False, True], ids=["utf-8", "code page"])
@pytest.mark.parametrize("encoding", HEADERS)
def test_headers(encoding, is_legacy):
    title, header = HEADERS[encoding]
    rows = table(header=header.split(";"), decimal=".")
    if encoding == "cp932":
        rows[1:] = [[text.translate(FULL_WIDTH) for text in row] for row in rows[1:]]
    result = Result(text_of(rows, ";", f"{title} XY 100").encode(encoding if is_legacy else "utf-8"), "a.csv")
    result.assert_reads()
    assert {column["ground"] for column in result.tables["columns"]} == {"header"}
    assert set(result.column("series")) == {"XY 100"}


@pytest.mark.parametrize(
    "header",
    [
        "Sisähalkaisija;Ulkohalkaisija;Pituus;Kokopituus;Vääntö;Voima;Akselipaine;Napapaine;Ruuveja;Kierre;Kiristys;Paino",
        "내경;외경;길이;전장;토크;추력;축면압;보스면압;개수;나사;조임;무게",
    ],
)
def test_a_language_that_we_lack_is_named_with_the_hint_to_write(header):
    result = Result(text_of(table(PRODUCTS[:8], header.split(";")), ";", "XY 100"), "a.csv")
    (finding,) = result.raised
    assert result.products == []
    assert "a language that catproof lacks" in finding.message
    assert 'anchor: "20 45' in finding.message
