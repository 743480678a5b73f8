import pytest

from pressuremeter.pmt_core.model.soil_descriptions import describes_intermediate, principal_soil
from pressuremeter.pmt_core.model.soils import Soil


@pytest.mark.parametrize(
    ("description", "soil"),
    [
        ("firm sandy CLAY", Soil.CLAY),
        ("argile sableuse", Soil.CLAY),
        ("Sable calcaire", Soil.SAND),
        ("chalk gravel", Soil.GRAVEL),
        ("SAND with clay lenses", Soil.SAND),
        ("MADE GROUND: clay and brick", Soil.FILL),
        ("no recovery", None),
        ("Loose brown SAND with brick pieces. (FILL)", Soil.FILL),
        ("Firm CLAY with rare ash. (Possible MADE GROUND) Below 1.5 m, sandy.", Soil.FILL),
        ("Soft CLAY with some glass - MADE GROUND", Soil.FILL),
        ("Dense SAND. Probable made ground.", Soil.FILL),
        ("TARMAC over hardcore", Soil.FILL),
        ("CONCRETE on a little sand", Soil.FILL),
        ("Stiff brick red CLAY", Soil.CLAY),
        ("Dense SAND. (Channel fill)", Soil.SAND),
        ("Strong grey LIMESTONE. Joints have a clay fill.", Soil.ROCK),
        ("Weak grey MUDSTONE. (OXFORD CLAY)", Soil.ROCK),
        ("Extremely weak, completely decomposed coarse ash TUFF. (Stiff sandy SILT)", Soil.SILT),
        ("Weak, pink with white spots, completely decomposed GRANITE (silty SAND with gravel)", Soil.SAND),
        ("Completely weathered SANDSTONE recovered as silty sand", Soil.SAND),
        ("Completely decomposed GRANITE", None),
        ("Strong, slightly decomposed GRANITE with completely decomposed seams (silty SAND)", Soil.ROCK),
        ("Strong grey GRANODIORITE. Green clay on the joints.", Soil.ROCK),
        ("Strong grey EUCRITE. Green clay on the joints.", None),
        ("Void with clay bands", None),
        ("Weak black COAL", Soil.ROCK),
        ("Firm brown with grey mottles CLAY", Soil.CLAY),
        ("Grey slightly sand silty clay", Soil.CLAY),
        ("Firm sandyCLAY", Soil.CLAY),
        ("Arcilla arenosa con gravas", Soil.CLAY),
        ("Arena caliza", Soil.SAND),
        ("Relleno antrópico de arenas", Soil.FILL),
        ("Caliza con relleno de arcilla", Soil.ROCK),
        ("Limo sabbioso con ghiaia", Soil.SILT),
        ("Argille marnose", Soil.CLAY),
        ("Terreno vegetale", Soil.FILL),
        ("Creta", None),
        ("Areia argilosa com seixos", Soil.SAND),
        ("Silte arenoso", Soil.SILT),
        ("Calcário", Soil.ROCK),
        ("Ton, schluffig, sandig", Soil.CLAY),
        ("stark toniger Feinsand mit Kies", Soil.SAND),
        ("Lösslehm", Soil.SILT),
        ("Tonstein", Soil.ROCK),
        ("Auffüllung (Sand, Ziegel)", Soil.FILL),
        ("De ton gris, sable fin", Soil.SAND),
        ("Core loss", None),
    ],
)
def test_the_principal_term_names_the_soil(description, soil):
    assert principal_soil(description) is soil


@pytest.mark.parametrize(
    ("description", "is_intermediate"),
    [
        ("Medium dense clayey fine SAND", True),
        ("Sand, very silty", True),
        ("Slightly clayey silty SAND", True),
        ("Firm sandy CLAY", True),
        ("Sable argileux", True),
        ("Sables fins argilo-limoneux", True),
        ("Arène limoneuse", True),
        ("Limon sableux", True),
        ("Slightly silty SAND", False),
        ("SAND with silty bands", False),
        ("Dense SAND. Silty at the base.", False),
        ("Sable légèrement argileux", False),
        ("Sable peu argilo-limoneux", False),
        ("Sable avec passages argileux", False),
        ("Silty CLAY", False),
        ("Sandy GRAVEL", False),
        ("Marne sableuse", False),
    ],
)
def test_an_intermediate_soil_is_told_by_its_adjective(description, is_intermediate):
    assert describes_intermediate(description, principal_soil(description)) == is_intermediate
